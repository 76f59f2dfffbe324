/* The VRAM outsourcer. docs/devices.md says how to use it. */

#ifndef VRAM_H
#define VRAM_H

/* Written by cbindgen. After a change to src/, run: UPDATE_HEADER=1 cargo test -p vram-c */

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// The most arrays that one input may come in.
#define VRAM_INPUT_ARRAYS 16

// The size of every sealed key. The key inside is smaller.
#define VRAM_SEALED_KEY_BYTES 512

// The size of a spent mark.
#define VRAM_MARK_BYTES 40

// How a call ended.
enum VramResult
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : int32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  // It succeeded.
  VRAM_RESULT_OK,
  // A pointer is null or misaligned, two buffers overlap, or a number is out of range.
  VRAM_RESULT_BAD_ARGUMENT,
  // A buffer is shorter than `vram_sizes` says.
  VRAM_RESULT_SHORT_BUFFER,
  // The key is damaged, or is no key.
  VRAM_RESULT_BAD_KEY,
  // A later release wrote the key.
  VRAM_RESULT_NEWER_KEY,
  // The input has too few or too many words.
  VRAM_RESULT_INPUT_LENGTH,
  // A word of the input does not fit its type.
  VRAM_RESULT_INPUT_RANGE,
  // Every object of the key is spent.
  VRAM_RESULT_EXHAUSTED,
  // The key has issued no request.
  VRAM_RESULT_NOTHING_ISSUED,
  // A resend has another input than the last request had.
  VRAM_RESULT_DIFFERENT_INPUT,
  // The flash or the store failed. The object may be spent.
  VRAM_RESULT_STORE_FAILED,
  // There is no usable mark of this key. If there ever was, replace the key.
  VRAM_RESULT_NO_MARK,
  // The flash has a mark of this key already.
  VRAM_RESULT_INSTALLED,
  // The link refused a piece. The object is spent, so resend.
  VRAM_RESULT_LINK_FAILED,
  // The response is not the true answer to the last request.
  VRAM_RESULT_REJECTED,
  // The input changed during the call. The object is spent, and cannot be resent.
  VRAM_RESULT_INPUT_CHANGED,
  // The sealed key is damaged, or is for another device.
  VRAM_RESULT_BAD_SEAL,
  // The device has had the sealed key's generation, or a later one.
  VRAM_RESULT_STALE_KEY,
  // The keyring has no key of this device.
  VRAM_RESULT_NO_KEY,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum VramResult VramResult;
#else
typedef int32_t VramResult;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// How a run ended. All but the first are traps, which have no outputs.
enum VramStatus
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : int32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  VRAM_STATUS_HALTED,
  VRAM_STATUS_DIVISION_BY_ZERO,
  VRAM_STATUS_INDEX_OUT_OF_RANGE,
  VRAM_STATUS_OUT_OF_BUDGET,
  // No run is known to have ended: `vram_verify` has failed.
  VRAM_STATUS_UNKNOWN,
  // The program gave up, as at a `TRAP`.
  VRAM_STATUS_ABORTED,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum VramStatus VramStatus;
#else
typedef int32_t VramStatus;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// The C type of an array's elements.
enum VramWordType
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : int32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  VRAM_WORD_TYPE_U8,
  VRAM_WORD_TYPE_I8,
  VRAM_WORD_TYPE_U16,
  VRAM_WORD_TYPE_I16,
  VRAM_WORD_TYPE_U32,
  VRAM_WORD_TYPE_I32,
  VRAM_WORD_TYPE_U64,
  VRAM_WORD_TYPE_I64,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum VramWordType VramWordType;
#else
typedef int32_t VramWordType;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

// NOR flash, in which the library keeps the mark safe from power cuts, and spreads the wear.
//
// Each callback returns whether it succeeded, and only once it is finished. Reads and writes have
// 64 bytes, at a multiple of 64.
typedef struct {
  // Passed to each callback.
  void *context;
  // The address of the first page that is set aside for the mark.
  uint32_t start;
  // What one erase clears: a multiple of 64 bytes.
  uint32_t page_bytes;
  // How many pages are set aside: an even number.
  uint32_t pages;
  // Fills `bytes` from `address`.
  bool (*read)(void *context, uint32_t address, uint8_t *bytes, size_t count);
  // Programs erased flash at `address`.
  bool (*write)(void *context, uint32_t address, const uint8_t *bytes, size_t count);
  // Sets every byte of the page at `address` to 0xFF.
  bool (*erase)(void *context, uint32_t address);
} VramFlash;

// Any other memory for the `VRAM_MARK_BYTES` of a mark. It is never reset or restored from a backup.
//
// Each callback returns whether it succeeded.
typedef struct {
  // Passed to each callback.
  void *context;
  // Fills `mark` with the one that was saved last.
  bool (*load)(void *context, uint8_t *mark);
  // Replaces the mark, and returns only once the new one would survive a power cut.
  bool (*save)(void *context, const uint8_t *mark);
} VramStore;

// A key, and the one place that has its spent mark.
//
// In every function, a pointer is null or points to as much memory as is said, which nothing else
// changes during the call. Calls for one key never overlap, not from a callback or an interrupt
// either: that could issue two requests for one object, and let the evaluator forge any answer.
typedef struct {
  // The bytes of the key file.
  const uint8_t *key;
  // Their number.
  size_t key_bytes;
  // Null if there is a `store`.
  const VramFlash *flash;
  // Null if there is a `flash`.
  const VramStore *store;
} VramOutsourcer;

// What a key's program takes and gives.
typedef struct {
  // The words in an input.
  size_t input_words;
  // The words in the outputs of a run that halts.
  size_t output_words;
  // The size of every request.
  size_t request_bytes;
  // The size of the largest response.
  size_t response_bytes;
} VramSizes;

// Some words of an input. An array with just the bits of the program's type is read fastest.
typedef struct {
  // The array.
  const void *words;
  // How many elements it has.
  size_t count;
  // A `VramWordType`.
  int32_t word_type;
} VramWords;

// Takes the next bytes of a request, at most 256, and returns whether it could.
typedef bool (*VramLink)(void *context, const uint8_t *bytes, size_t count);

// A device's key in flash, which one that `vramctl seal` has sealed can replace. A power cut at any
// moment leaves the old key or the new one working. All that `VramOutsourcer` says holds here too.
typedef struct {
  // The bytes of the file that `vramctl secret` wrote.
  const uint8_t *secret;
  // Their number.
  size_t secret_bytes;
  // The flash, and its pages for the mark.
  const VramFlash *flash;
  // The address of the first page that is set aside for the key.
  uint32_t start;
  // How many are set aside: an even number, each half of which holds a sealed key.
  uint32_t pages;
} VramKeyring;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// Writes the mark that came with the key. Call it when the key is put on the device, and never
// because another call gave `VRAM_RESULT_NO_MARK`: that would spend objects twice.
VramResult vram_install(const VramOutsourcer *outsourcer);

// Tells how large the buffers must be.
VramResult vram_sizes(const VramOutsourcer *outsourcer, VramSizes *sizes);

// Tells how many objects are not spent yet.
VramResult vram_remaining(const VramOutsourcer *outsourcer, uint32_t *objects);

// Spends the next object on the words of the `arrays` at `input`, and hands `link` the request in
// pieces, once the new mark is saved. With `resend` it issues the last request again, and refuses
// any other input than that had.
VramResult vram_send(const VramOutsourcer *outsourcer,
                     const VramWords *input,
                     size_t arrays,
                     bool resend,
                     VramLink link,
                     void *context);

// As `vram_send`, into the start of `request`, which has room for `capacity` bytes.
VramResult vram_encode(const VramOutsourcer *outsourcer,
                       const VramWords *input,
                       size_t arrays,
                       bool resend,
                       uint8_t *request,
                       size_t capacity);

// Checks that the `response_bytes` at `response` are the true answer to the last request. Only then
// does it write the outputs, for which `outputs` has room for `capacity` words.
VramResult vram_verify(const VramOutsourcer *outsourcer,
                       const uint8_t *response,
                       size_t response_bytes,
                       VramStatus *status,
                       int64_t *outputs,
                       size_t capacity);

// Puts in the first key, with its mark. Call it once for each secret, and never because another call
// failed: a keyring that has lost its key would take the old deliveries again.
VramResult vram_keyring_install(const VramKeyring *keyring,
                                const uint8_t *sealed,
                                size_t sealed_bytes);

// Replaces the key and its mark, if `sealed` is for this device and of a later generation. Whatever
// the result, go on with `vram_keyring_key`.
VramResult vram_keyring_accept(const VramKeyring *keyring,
                               const uint8_t *sealed,
                               size_t sealed_bytes);

// Writes the key for a `VramOutsourcer` with the same flash to `key`, which has room for
// `VRAM_SEALED_KEY_BYTES`. It first finishes a change that was cut off. Wiping `key` is up to you.
VramResult vram_keyring_key(const VramKeyring *keyring,
                            uint8_t *key,
                            size_t *key_bytes,
                            uint32_t *generation);

// Describes a `VramResult`, in a string that is never freed.
const char *vram_result_text(int32_t result);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* VRAM_H */
