import type { UrlFormat } from 'marquetry/ui'

/** `/order/1048` is the view "order" with that id. No view is named here, so a new module's views have links too. */
export const paths: UrlFormat = {
  read({ pathname }) {
    const [view, id] = pathname.replace('index.html', '').split('/').filter(Boolean).map(decodeURIComponent)
    return { main: view ? { view, params: id ? { id } : {} } : undefined }
  },
  write({ main }, url) {
    const parts = [main?.view, main?.params.id].filter(Boolean)
    url.pathname = parts.map((part) => encodeURIComponent(String(part))).join('/')
  },
}
