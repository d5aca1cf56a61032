import { execFileSync } from 'node:child_process'
import { randomBytes } from 'node:crypto'
import { onTestFinished } from 'vitest'

const ip = (line) => execFileSync('ip', line.split(' '), { stdio: 'pipe' })

/** Hosts on a switch, all inside new network namespaces with no way out. Nothing where they cannot be made, except in CI. */
export function makeLan(size) {
  const hub = `waggle-${randomBytes(4).toString('hex')}`
  const add = (name) => {
    ip(`netns add ${name}`)
    onTestFinished(() => void ip(`netns del ${name}`))
  }
  try {
    add(hub)
  } catch (error) {
    if (process.env.CI) throw error
    return undefined
  }
  ip(`-n ${hub} link add switch type bridge mcast_snooping 0`)
  ip(`-n ${hub} link set switch up`)
  return Array.from({ length: size }, (_, n) => {
    const host = `${hub}-${n}`
    add(host)
    ip(`-n ${hub} link add port${n} type veth peer name eth0 netns ${host}`)
    ip(`-n ${hub} link set port${n} master switch up`)
    for (const line of [
      `addr add 10.77.0.${n + 1}/24 dev eth0`,
      'link set lo up',
      'link set eth0 up',
      'route add 224.0.0.0/4 dev eth0',
    ])
      ip(`-n ${host} ${line}`)
    return {
      prefix: ['ip', 'netns', 'exec', host],
      unplug: () => ip(`-n ${hub} link set port${n} down`),
      plug: () => ip(`-n ${hub} link set port${n} up`),
    }
  })
}
