/** Reads the fields of a C struct in turn, each at its own alignment. Pointers and size_t are uint32. */
export class StructReader {
  readonly #view: DataView;
  #position: number;

  constructor(memory: ArrayBuffer, start: number) {
    this.#view = new DataView(memory);
    this.#position = start;
  }

  uint8(): number {
    return this.#view.getUint8(this.#advance(1));
  }

  uint16(): number {
    return this.#view.getUint16(this.#advance(2), true);
  }

  int32(): number {
    return this.#view.getInt32(this.#advance(4), true);
  }

  uint32(): number {
    return this.#view.getUint32(this.#advance(4), true);
  }

  int64(): number {
    return Number(this.#view.getBigInt64(this.#advance(8), true));
  }

  double(): number {
    return this.#view.getFloat64(this.#advance(8), true);
  }

  /** An enumeration, whose values are the indices of `names`. */
  named<Name>(names: readonly Name[]): Name {
    return names[this.int32()] as Name;
  }

  array<Item>(length: number, item: (reader: this) => Item): Item[] {
    return Array.from({ length }, () => item(this));
  }

  /** Passes the padding that ends a struct whose widest field has `bytes`. */
  align(bytes: number): void {
    this.#position = Math.ceil(this.#position / bytes) * bytes;
  }

  #advance(bytes: number): number {
    this.align(bytes);
    this.#position += bytes;
    return this.#position - bytes;
  }
}
