import type { Duplex } from 'node:stream'
import type { DeviceId } from '../../hooks/ids.ts'

/** An encrypted stream to a device that has proved that it holds its key. Destroying the stream ends the connection. */
export type Link = { device: DeviceId; outbound: boolean; address: string; stream: Duplex }

export type TransportEvents = {
  link(link: Link): void
  /** A device announced itself on the local network. */
  found(device: DeviceId, addresses: string[]): void
}

/** How bytes reach other devices. Everything above it is the same whatever carries them. */
export interface Transport {
  addresses(): string[]
  /** Resolves after the `link` event. */
  dial(device: DeviceId, addresses: readonly string[]): Promise<void>
  stop(): Promise<void>
}
