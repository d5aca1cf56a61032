import { type ReactNode, useEffect, useState } from 'react'
import { strings } from '../strings.ts'
import { chooseDevice, chosenDevice, type Source } from './capture.ts'

const KINDS = [
  ['microphone', 'audioinput'],
  ['camera', 'videoinput'],
  ['speaker', 'audiooutput'],
] as const

export function DeviceChoice({ onChosen }: { onChosen?(source: Source): void }): ReactNode {
  const [devices, setDevices] = useState<MediaDeviceInfo[]>()
  useEffect(() => {
    const list = (): void => void navigator.mediaDevices.enumerateDevices().then(setDevices)
    list()
    navigator.mediaDevices.addEventListener('devicechange', list)
    return () => navigator.mediaDevices.removeEventListener('devicechange', list)
  }, [])
  return KINDS.map(
    ([source, kind]) =>
      devices && (
        <label key={source}>
          {strings.calls.kinds[source]}
          <select
            defaultValue={chosenDevice(source)}
            onChange={({ target }) => {
              chooseDevice(source, target.value)
              if (source !== 'speaker') onChosen?.(source)
            }}
          >
            <option value="">{strings.calls.systemChoice}</option>
            {devices
              .filter((device) => device.kind === kind && device.label)
              .map(({ deviceId, label }) => (
                <option key={deviceId} value={deviceId}>
                  {label}
                </option>
              ))}
          </select>
        </label>
      ),
  )
}
