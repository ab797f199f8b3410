// Preloaded under Oclgrind 21.10, which gives a new buffer the uninitialised-value marks of a released one.

extern "C" [[gnu::visibility("default")]] int clReleaseMemObject(void* /*buffer*/) {
  return 0;
}
