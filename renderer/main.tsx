import { createRoot } from 'react-dom/client'
import { App } from './app/App.tsx'
import { restCaret } from './app/caret.ts'

restCaret()
createRoot(document.getElementById('root') as HTMLElement).render(<App />)
