// Tells AddressSanitizer and ThreadSanitizer when the scheduler switches
// between a thread's stack and a fiber's, which Boost.Context 1.74 does not do.
// Without a sanitizer it does nothing.
#ifndef READONCE_DAEMON_WORKERS_STACK_SWITCH_H_
#define READONCE_DAEMON_WORKERS_STACK_SWITCH_H_

#include <cstddef>

#if defined(__SANITIZE_ADDRESS__)
#include <sanitizer/asan_interface.h>
#elif defined(__SANITIZE_THREAD__)
#include <sanitizer/tsan_interface.h>
#endif

namespace readonce::workers {

// The calls go in this order, round and round: Entering() on the thread's
// stack, Entered() and Leaving() on the fiber's, Left() on the thread's.
#if defined(__SANITIZE_ADDRESS__)
class StackSwitch {
 public:
  void Entering(void* bottom, size_t size) {
    __sanitizer_start_switch_fiber(&thread_frames_, bottom, size);
  }
  void Entered() {
    __sanitizer_finish_switch_fiber(fiber_frames_, &bottom_, &size_);
  }
  void Leaving(bool for_good) {
    __sanitizer_start_switch_fiber(for_good ? nullptr : &fiber_frames_, bottom_,
                                   size_);
  }
  void Left() {
    __sanitizer_finish_switch_fiber(thread_frames_, nullptr, nullptr);
  }
  static void Freeing(void* bottom, size_t size) {
    __asan_unpoison_memory_region(bottom, size);
  }

 private:
  void* thread_frames_ = nullptr;
  void* fiber_frames_ = nullptr;
  const void* bottom_ = nullptr;
  size_t size_ = 0;
};
#elif defined(__SANITIZE_THREAD__)
// Both switches are made on the thread's side, so that calls and returns pair
// up.
class StackSwitch {
 public:
  ~StackSwitch() { __tsan_destroy_fiber(fiber_); }
  [[gnu::always_inline]] void Entering(void* /*bottom*/, size_t /*size*/) {
    thread_ = __tsan_get_current_fiber();
    __tsan_switch_to_fiber(fiber_, 0);
  }
  void Entered() {}
  void Leaving(bool /*for_good*/) {}
  [[gnu::always_inline]] void Left() { __tsan_switch_to_fiber(thread_, 0); }
  static void Freeing(void* /*bottom*/, size_t /*size*/) {}

 private:
  void* fiber_ = __tsan_create_fiber(0);
  void* thread_ = nullptr;
};
#else
class StackSwitch {
 public:
  void Entering(void* /*bottom*/, size_t /*size*/) {}
  void Entered() {}
  void Leaving(bool /*for_good*/) {}
  void Left() {}
  static void Freeing(void* /*bottom*/, size_t /*size*/) {}
};
#endif

}  // namespace readonce::workers

#endif  // READONCE_DAEMON_WORKERS_STACK_SWITCH_H_
