// What the host and the deflate kernels must agree on. It is both C++ and OpenCL C.
#ifndef WHORL_KERNELS_DEFLATE_SHARED_H
#define WHORL_KERNELS_DEFLATE_SHARED_H

// NOLINTBEGIN(modernize-avoid-c-arrays)
enum {
  /// The bytes that a work-item of `lay_out` moves.
  LAID_BYTES = 16,
  /// The work-items that code a section together. Their count shapes the bytes, so it is the same everywhere.
  CREW = 64,
  /// A piece is coded in sections of so many bytes, all at once.
  SECTION_BYTES = 32768,
  /// The room for a section's bits. A piece in which one needs more is left to the host.
  SLOT_WORDS = SECTION_BYTES * 5 / 16,
  /// The words of which a crew takes the CRC.
  CRC_WORDS = 8192,
  /// Deflate's symbols for literals and lengths, followed by those for distances.
  FIRST_DISTANCE_SYMBOL = 286,
  DEFLATE_SYMBOLS = FIRST_DISTANCE_SYMBOL + 30,
  HEADER_WORDS = 84,
};

/// How the plain pieces of a batch lie in their buffer.
struct PieceLayout {
  int count;
  /// In bytes: from one piece to the next, of a piece, of the last piece, and of a row in a piece.
  int pitch, size, last_size, row_size;
  int rows;
  /// Of a piece of the full size.
  int sections;
  /// A piece that would deflate to more is left to the host.
  int largest_result;
};

/// A Huffman code, made once for a job. An entry has its count of bits in the lowest five, and the bits
/// above.
struct DeflateCode {
  unsigned literals[257];
  /// By length less 3, with the extra bits.
  unsigned lengths[256];
  unsigned distances[30];
  /// What comes before a piece's first symbol.
  unsigned header[HEADER_WORDS];
  unsigned header_bits;
};

/// The results start with one of these for each piece.
struct PieceResult {
  /// In words from the start of the results.
  unsigned start;
  /// In bytes. It is 0 for a piece that is left to the host.
  unsigned size;
  unsigned adler, crc;
};
// NOLINTEND(modernize-avoid-c-arrays)

#endif
