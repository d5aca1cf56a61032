import { personInProcess } from './people.ts'
import { until } from './wait.ts'

export const status = (someone) => someone.call('network.status')
export const linkTo = async (someone, other) =>
  (await status(someone)).peers.find(({ account }) => account === other.id)

/** Someone on a host of `makeInternet`, who has entered the DHT through `bootstrap`. */
export async function dweller(name, host, bootstrap = undefined) {
  const someone = await personInProcess(name, { host })
  if (!bootstrap) return someone
  await someone.call('network.set', { bootstrap: [(await bootstrap.call('account.info')).card] })
  await until(async () => (await status(someone)).dhtPeers > 0)
  return someone
}
