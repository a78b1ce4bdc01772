/** A binary heap that gives out the item with the lowest rank first. */
export class ReadyQueue<T extends { readonly rank: number }> {
  readonly #heap: T[] = []

  push(item: T): void {
    const heap = this.#heap
    let index = heap.length
    for (let parent = (index - 1) >> 1; index && heap[parent]!.rank > item.rank; parent = (index - 1) >> 1) {
      heap[index] = heap[parent]!
      index = parent
    }
    heap[index] = item
  }

  pop(): T | undefined {
    const heap = this.#heap
    const [first] = heap
    const last = heap.pop()
    if (!last || !heap.length) return first
    let index = 0
    for (let child = 1; child < heap.length; child = 2 * index + 1) {
      if (child + 1 < heap.length && heap[child + 1]!.rank < heap[child]!.rank) child++
      if (heap[child]!.rank >= last.rank) break
      heap[index] = heap[child]!
      index = child
    }
    heap[index] = last
    return first
  }
}
