const key = (conversation: string): string => `draft ${conversation}`

export const draftOf = (conversation: string): string => localStorage.getItem(key(conversation)) ?? ''

export function keepDraft(conversation: string, text: string): void {
  if (text) localStorage.setItem(key(conversation), text)
  else localStorage.removeItem(key(conversation))
}
