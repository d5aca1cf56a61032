import type { Page } from 'playwright-core'

type Watched = { connections: RTCPeerConnection[] }
export type Received = { frames: number; samples: number; concealed: number; energy: number; bytes: number }

/** Keeps hold of the page's peer connections from now on. */
export const watchMedia = (page: Page): Promise<void> =>
  page.evaluate(() => {
    const connections: RTCPeerConnection[] = []
    class Kept extends RTCPeerConnection {
      constructor(configuration?: RTCConfiguration) {
        super(configuration)
        connections.push(this)
      }
    }
    Object.assign(window, { connections, RTCPeerConnection: Kept })
  })

/** What each open connection has received and decoded, by `getStats`. */
export const mediaIn = (page: Page): Promise<Received[]> =>
  page.evaluate(() =>
    Promise.all(
      (window as unknown as Watched).connections
        .filter(({ connectionState }) => connectionState !== 'closed')
        .map(async (connection) => {
          const inbound = [...(await connection.getStats()).values()].filter(({ type }) => type === 'inbound-rtp')
          const sum = (name: string): number => inbound.reduce((all, each) => all + (each[name] ?? 0), 0)
          const [frames, samples, concealed] = [
            sum('framesDecoded'),
            sum('totalSamplesReceived'),
            sum('concealedSamples'),
          ]
          return { frames, samples, concealed, energy: sum('totalAudioEnergy'), bytes: sum('bytesReceived') }
        }),
    ),
  )
