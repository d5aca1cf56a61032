import type { ReactNode } from 'react'
import type { Account, TrustPolicy } from '../../core/api/types.ts'
import { api } from '../engine/connection.ts'
import { download } from '../engine/files.ts'
import { useAction, useQuery } from '../engine/hooks.ts'
import { Failure, Form } from '../parts/controls.tsx'
import { dayOf } from '../parts/dates.ts'
import { isolate, namer, spoken } from '../parts/names.ts'
import { strings } from '../strings.ts'

const { trust: words } = strings

function Policy({ policy, self }: { policy: TrustPolicy; self: string }): ReactNode {
  const { enabled, directOnly, untrusted, depth, paths, level, skewMs, roots, blocked } = policy
  const switches = { enabled, drop: untrusted === 'drop', directOnly, self: roots.includes(self) }
  const numbers = { depth, paths, level, skew: skewMs / 60_000 }
  const lists = { roots: roots.filter((root) => root !== self), blocked }
  const save = (field: (name: string) => string): Promise<unknown> =>
    api.call('trust.policy', {
      ...{ enabled: field('enabled') !== '', directOnly: field('directOnly') !== '' },
      ...{ depth: Number(field('depth')), paths: Number(field('paths')), level: Number(field('level')) },
      untrusted: field('drop') ? 'drop' : 'quiet',
      skewMs: Math.round(Number(field('skew')) * 60_000),
      roots: [...(field('self') ? [self] : []), ...(field('roots').match(/\S+/g) ?? [])],
      blocked: field('blocked').match(/\S+/g) ?? [],
    })
  const labels: Record<string, string> = words.fields
  return (
    <Form submit={strings.network.save} done={strings.common.saved} onSubmit={save}>
      {Object.entries(switches).map(([name, on]) => (
        <label key={name} className="check">
          <input type="checkbox" name={name} defaultChecked={on} /> {labels[name]}
        </label>
      ))}
      <div className="filters">
        {Object.entries(numbers).map(([name, value]) => (
          <label key={name}>
            {labels[name]}
            <input type="number" name={name} required min={0} step="any" defaultValue={value} />
          </label>
        ))}
      </div>
      {Object.entries(lists).map(([name, ids]) => (
        <label key={name}>
          {labels[name]}
          <textarea name={name} className="code" rows={2} defaultValue={ids.join('\n')} />
        </label>
      ))}
    </Form>
  )
}

export function Trust({ account }: { account: Account }): ReactNode {
  const { data: policy } = useQuery('trust.policy', {}, [])
  const { data: opinions = [] } = useQuery('trust.list', {}, ['trust', 'contact'])
  const action = useAction()
  const name = namer(opinions)
  return (
    <>
      <p className="muted">{words.about}</p>
      {opinions.map(({ id: who, kind, level, reason, expires, state }) => (
        <div key={who} className="line">
          <p className="about">
            {name(who)}
            <small>
              {state !== 'standing'
                ? words.states[state]
                : kind === 'vouch'
                  ? words.vouched(level, dayOf(expires))
                  : words.revoked(isolate(reason))}
            </small>
          </p>
          {state !== 'standing' && (
            <button
              type="button"
              onClick={() =>
                action.run(() =>
                  kind === 'vouch'
                    ? api.call('trust.vouch', { who, level })
                    : api.call('trust.revoke', { who, reason }),
                )
              }
            >
              {words.again}
            </button>
          )}
          <button
            type="button"
            aria-label={`${words.takeBack[kind]}: ${spoken(name(who))}`}
            onClick={() => action.run(() => api.call(kind === 'vouch' ? 'trust.unvouch' : 'trust.unrevoke', { who }))}
          >
            {words.takeBack[kind]}
          </button>
        </div>
      ))}
      <Failure of={action} />
      <h3>{words.policy}</h3>
      {policy && <Policy policy={policy} self={account.id} />}
      <button
        type="button"
        onClick={() => action.run(() => download('waggle-trust.json', (path) => api.call('trust.export', { path })))}
      >
        {words.export}
      </button>
    </>
  )
}
