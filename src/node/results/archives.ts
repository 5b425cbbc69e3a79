// Opens gzip and zip files, with their checksums verified and a limit on what comes out, whatever their headers say.
import { type Gunzip, gunzipSync, gzipSync } from 'node:zlib'
import { at, fail } from '../../core/errors.js'

/** What one file or archive member may unpack to. */
const MAX_UNPACKED_BYTES = 256 * 2 ** 20
/** What all the members of a zip file may unpack to. */
export const MAX_ARCHIVE_BYTES = 4 * 2 ** 30

const END_OF_DIRECTORY = Buffer.from('PK\x05\x06', 'latin1')
const WIDE_END_OF_DIRECTORY = 0x06064b50
const DIRECTORY_ENTRY = 0x02014b50
const GZIP_HEADER = Uint8Array.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff)
const [STORED, DEFLATED] = [0, 8]
/** Stands for a number that is among the 64-bit extra fields. */
const ELSEWHERE = 0xffffffff

export const isGzip = (bytes: Uint8Array): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b
export const isZip = (bytes: Uint8Array): boolean => bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] < 9

export const failTooLarge = (limit: number): never =>
  fail('LimitExceeded', `it unpacks to more than the limit of ${limit / 2 ** 20} MiB`)
const damaged = (): never => fail('ParseError', 'the compressed data is damaged or cut short')

export function gunzip(bytes: Uint8Array): Uint8Array {
  try {
    const options = { maxOutputLength: MAX_UNPACKED_BYTES, chunkSize: 2 ** 18, info: true }
    const { buffer, engine } = gunzipSync(bytes, options) as unknown as { buffer: Buffer; engine: Gunzip }
    // Of files joined end to end, zlib quietly drops those from a damaged header on.
    return engine.bytesWritten === bytes.length ? buffer : damaged()
  } catch (thrown) {
    return (thrown as { code?: string }).code === 'ERR_BUFFER_TOO_LARGE' ? failTooLarge(MAX_UNPACKED_BYTES) : damaged()
  }
}

export interface Member {
  readonly name: string
  readonly read: () => Uint8Array
}

interface Entry {
  readonly name: string
  readonly method: number
  readonly isEncrypted: boolean
  readonly checksum: Buffer
  readonly size: number
  readonly packed: Buffer
}

function wideNumbers(extra: Buffer, numbers: readonly number[]): number[] {
  if (!numbers.includes(ELSEWHERE)) return [...numbers]
  let field = 0
  while (extra.readUInt16LE(field) !== 1) field += 4 + extra.readUInt16LE(field + 2)
  let taken = 0
  return numbers.map((x) => (x === ELSEWHERE ? Number(extra.readBigUInt64LE(field + 4 + 8 * taken++)) : x))
}

function directoryOf(zip: Buffer): Entry[] {
  const end = zip.lastIndexOf(END_OF_DIRECTORY)
  if (end < 0) damaged()
  let place = zip.readUInt32LE(end + 16)
  if (place === ELSEWHERE) place = Number(zip.readBigUInt64LE(Number(zip.readBigUInt64LE(end - 12)) + 48))
  const entries: Entry[] = []
  while (zip.readUInt32LE(place) === DIRECTORY_ENTRY) {
    const nameEnd = place + 46 + zip.readUInt16LE(place + 28)
    const extraEnd = nameEnd + zip.readUInt16LE(place + 30)
    const narrow = [24, 20, 42].map((field) => zip.readUInt32LE(place + field))
    const [size, packedSize, header] = wideNumbers(zip.subarray(nameEnd, extraEnd), narrow)
    const name = zip.toString('utf8', place + 46, nameEnd)
    const ownNameEnd = header + 30 + zip.readUInt16LE(header + 26)
    // No checksum covers a name, and a damaged one could pass for a folder or a hidden file. But it is stored twice.
    if (name !== zip.toString('utf8', header + 30, ownNameEnd)) damaged()
    const start = ownNameEnd + zip.readUInt16LE(header + 28)
    entries.push({
      name,
      method: zip.readUInt16LE(place + 10),
      isEncrypted: (zip[place + 8] & 1) === 1,
      checksum: zip.subarray(place + 16, place + 20),
      size,
      packed: zip.subarray(start, start + packedSize),
    })
    place = extraEnd + zip.readUInt16LE(place + 32)
  }
  const isAtEnd = place === end || zip.readUInt32LE(place) === WIDE_END_OF_DIRECTORY
  return isAtEnd && entries.length >= zip.readUInt16LE(end + 10) % 0xffff ? entries : damaged()
}

/** zlib offers its checksum only as the trailer of a gzip file, so members are dressed as one. */
function unpack({ method, isEncrypted, checksum, size, packed }: Entry): Uint8Array {
  if (isEncrypted || (method !== STORED && method !== DEFLATED)) {
    fail('Unsupported', 'it is encrypted, or compressed by a method other than deflate')
  }
  if (size > MAX_UNPACKED_BYTES) failTooLarge(MAX_UNPACKED_BYTES)
  if (method === STORED) {
    const isIntact = packed.length === size && gzipSync(packed, { level: 0 }).subarray(-8, -4).equals(checksum)
    return isIntact ? packed : damaged()
  }
  const length = Buffer.alloc(4)
  length.writeUInt32LE(size)
  return gunzip(Buffer.concat([GZIP_HEADER, packed, checksum, length]))
}

/** The files of a zip archive, each named as `archive/member` and unpacked when it is read. */
export function zipMembers(bytes: Uint8Array, archive: string): Member[] {
  let entries: Entry[]
  try {
    entries = directoryOf(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length))
  } catch (thrown) {
    // Buffer throws these for a place outside the file.
    if (thrown instanceof RangeError) damaged()
    throw thrown
  }
  if (entries.reduce((total, { size }) => total + size, 0) > MAX_ARCHIVE_BYTES) failTooLarge(MAX_ARCHIVE_BYTES)
  return entries
    .filter(({ name }) => !name.endsWith('/'))
    .map((entry) => {
      const name = `${archive}/${entry.name}`
      return { name, read: () => at({ file: name }, () => unpack(entry)) }
    })
}
