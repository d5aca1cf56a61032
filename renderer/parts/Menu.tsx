import { Ellipsis } from 'lucide-react'
import { ContextMenu, DropdownMenu } from 'radix-ui'
import type { ReactNode } from 'react'

export type Item = { label: string; danger?: boolean; run(): void } | false | undefined | ''

const itemsOf = (Part: typeof DropdownMenu.Item, items: Item[]): ReactNode =>
  items.map(
    (item) =>
      item && (
        <Part key={item.label} className={item.danger ? 'danger' : undefined} onSelect={item.run}>
          {item.label}
        </Part>
      ),
  )

/** What an item opens takes the focus, and the menu must not take it back as it closes. */
const keepFocus = (event: Event): void => {
  if (document.activeElement !== document.body) event.preventDefault()
}

export function Menu({ label, items }: { label: string; items: Item[] }): ReactNode {
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger className="icon" aria-label={label} title={label}>
        <Ellipsis size={20} />
      </DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content className="menu" align="end" collisionPadding={8} loop onCloseAutoFocus={keepFocus}>
          {itemsOf(DropdownMenu.Item, items)}
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  )
}

export function RightClick({ items, children }: { items: Item[]; children: ReactNode }): ReactNode {
  return (
    <ContextMenu.Root modal={false}>
      <ContextMenu.Trigger asChild>{children}</ContextMenu.Trigger>
      <ContextMenu.Portal>
        <ContextMenu.Content className="menu" loop>
          {itemsOf(ContextMenu.Item, items)}
        </ContextMenu.Content>
      </ContextMenu.Portal>
    </ContextMenu.Root>
  )
}
