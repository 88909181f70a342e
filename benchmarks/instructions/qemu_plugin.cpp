// A plugin for QEMU 7 that counts the instructions of a program with one thread, and prints their number at its
// end.

#include <cstdint>
#include <cstdio>

// Debian ships no header for plugins, so this declares the little that is used.
extern "C" {
struct Block;
void qemu_plugin_register_vcpu_tb_trans_cb(uint64_t plugin, void (*on_translation)(uint64_t, Block*));
void qemu_plugin_register_vcpu_tb_exec_cb(Block* block, void (*on_run)(unsigned, void*), int flags, void* data);
void qemu_plugin_register_atexit_cb(uint64_t plugin, void (*on_exit)(uint64_t, void*), void* data);
size_t qemu_plugin_tb_n_insns(const Block* block);

int qemu_plugin_version = 1;
}

namespace {

uint64_t instructions = 0;

void count(unsigned /*cpu*/, void* length) { instructions += reinterpret_cast<uintptr_t>(length); }

void watch(uint64_t /*plugin*/, Block* block) {
  qemu_plugin_register_vcpu_tb_exec_cb(block, count, 0, reinterpret_cast<void*>(qemu_plugin_tb_n_insns(block)));
}

void report(uint64_t /*plugin*/, void* /*data*/) {
  std::fprintf(stderr, "%llu\n", static_cast<unsigned long long>(instructions));
}

}  // namespace

extern "C" int qemu_plugin_install(uint64_t plugin, const void* /*info*/, int /*argc*/, char** /*argv*/) {
  qemu_plugin_register_vcpu_tb_trans_cb(plugin, watch);
  qemu_plugin_register_atexit_cb(plugin, report, nullptr);
  return 0;
}
