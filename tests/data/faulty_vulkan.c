// A Vulkan driver that passes everything on to lavapipe, but fails on request as hardware does.
//
//   FAULTY_LOSE=PATH        when a file appears there, it is removed and the device is lost
//   FAULTY_LOSE_AT=N        the first device is lost at its Nth submission
//   FAULTY_LOSE_EACH_AT=N   every device is
//   FAULTY_NO_SWAPCHAIN=1   no swapchain can be made
//   FAULTY_NO_MEMORY=1      no memory can be allocated after a device's first submission
//   FAULTY_REFUSE=PATH      while a file is there, swapchains are out of date and none can be made;
//                           opening a device removes the file
//   FAULTY_BUSY=1           after a wait has timed out, the thread reads how far the device is and then
//                           loses the processor for a while, as on a busy machine
//   FAULTY_MAIN_THREAD=1    using a swapchain on another thread than the window's ends the program
//   FAULTY_MISCOMPILE=WORD  in each shader whose SPIR-V holds this word, floats are subtracted instead of added
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { TIMEOUT = 2, OUT_OF_DEVICE_MEMORY = -2, INITIALIZATION_FAILED = -3, DEVICE_LOST = -4, OUT_OF_DATE = -1000001004 };
enum { BUSY_MICROSECONDS = 30000 };
typedef void (*Function)(void);
typedef Function (*Lookup)(void *handle, const char *name);

static Lookup real_device_lookup;
static int (*real_wait)(void *device, void *info, uint64_t timeout);
static int (*real_submit)(void *queue, uint32_t count, void *submits, void *fence);
static int (*real_allocate)(void *device, void *info, void *allocator, void *memory);
static int (*real_counter)(void *device, void *semaphore, uint64_t *value);
static int (*real_create_swapchain)(void *device, void *info, void *allocator, void *swapchain);
static void (*real_destroy_swapchain)(void *device, void *swapchain, void *allocator);
static int (*real_acquire)(void *device, void *swapchain, uint64_t timeout, void *semaphore, void *fence, void *index);
static int (*real_present)(void *queue, void *info);
static int (*real_create_shader)(void *device, void *info, void *allocator, void *shader);
static _Atomic int devices, submissions;
static _Atomic bool lost;
static _Thread_local bool has_timed_out;

static void *lavapipe(const char *name) {
    return dlsym(dlopen("libvulkan_lvp.so", RTLD_NOW), name);
}

static bool has_reached(const char *variable) {
    const char *limit = getenv(variable);
    return limit && submissions >= atoi(limit);
}

static bool is_lost(void) {
    const char *trigger = getenv("FAULTY_LOSE");
    if ((trigger && unlink(trigger) == 0) || has_reached("FAULTY_LOSE_EACH_AT") ||
        (devices == 1 && has_reached("FAULTY_LOSE_AT")))
        lost = true;
    return lost;
}

static int wait_semaphores(void *device, void *info, uint64_t timeout) {
    int result = real_wait(device, info, timeout);
    has_timed_out = result == TIMEOUT;
    return is_lost() ? DEVICE_LOST : result;
}

// The loss shows after the submission that it is counted by, so that a wait meets it first.
static int submit(void *queue, uint32_t count, void *submits, void *fence) {
    int result = is_lost() ? DEVICE_LOST : real_submit(queue, count, submits, fence);
    submissions++;
    return result;
}

static int allocate(void *device, void *info, void *allocator, void *memory) {
    bool is_full = getenv("FAULTY_NO_MEMORY") && submissions > 0;
    return is_full ? OUT_OF_DEVICE_MEMORY : real_allocate(device, info, allocator, memory);
}

static int counter(void *device, void *semaphore, uint64_t *value) {
    int result = real_counter(device, semaphore, value);
    if (has_timed_out && getenv("FAULTY_BUSY"))
        usleep(BUSY_MICROSECONDS);
    has_timed_out = false;
    return result;
}

static void check_thread(const char *call) {
    if (getenv("FAULTY_MAIN_THREAD") && gettid() != getpid()) {
        fprintf(stderr, "%s was called on another thread than the window's\n", call);
        abort();
    }
}

static bool refuses(void) {
    const char *trigger = getenv("FAULTY_REFUSE");
    return getenv("FAULTY_NO_SWAPCHAIN") || (trigger && access(trigger, F_OK) == 0);
}

static int create_swapchain(void *device, void *info, void *allocator, void *swapchain) {
    check_thread(__func__);
    return refuses() ? INITIALIZATION_FAILED : real_create_swapchain(device, info, allocator, swapchain);
}

static void destroy_swapchain(void *device, void *swapchain, void *allocator) {
    check_thread(__func__);
    real_destroy_swapchain(device, swapchain, allocator);
}

static int acquire(void *device, void *swapchain, uint64_t timeout, void *semaphore, void *fence, void *index) {
    check_thread(__func__);
    return refuses() ? OUT_OF_DATE : real_acquire(device, swapchain, timeout, semaphore, fence, index);
}

static int present(void *queue, void *info) {
    check_thread(__func__);
    return real_present(queue, info);
}

// This is VkShaderModuleCreateInfo.
typedef struct {
    int type;
    void *next;
    uint32_t flags;
    size_t bytes;
    uint32_t *code;
} ShaderInfo;

static int create_shader(void *device, ShaderInfo *info, void *allocator, void *shader) {
    // A SPIR-V instruction starts with a word that has its length in the high half, and its opcode in the low half.
    enum { HEADER_WORDS = 5, OP_F_ADD = 129, OP_F_SUB = 131 };
    const char *word = getenv("FAULTY_MISCOMPILE");
    if (word && memmem(info->code, info->bytes, word, strlen(word)))
        for (size_t i = HEADER_WORDS; i < info->bytes / sizeof *info->code; i += info->code[i] >> 16)
            if ((info->code[i] & 0xffff) == OP_F_ADD)
                info->code[i] += OP_F_SUB - OP_F_ADD;
    return real_create_shader(device, info, allocator, shader);
}

// Remembers the real function, and hands out ours in its place.
#define INTERCEPT(part_of_name, real, ours) \
    if (strstr(name, part_of_name))         \
        return real = (void *)found, (Function)ours

static Function device_lookup(void *device, const char *name) {
    Function found = real_device_lookup(device, name);
    if (!found)
        return NULL;
    INTERCEPT("vkWaitSemaphores", real_wait, wait_semaphores);
    INTERCEPT("vkGetSemaphoreCounterValue", real_counter, counter);
    INTERCEPT("vkCreateSwapchainKHR", real_create_swapchain, create_swapchain);
    INTERCEPT("vkDestroySwapchainKHR", real_destroy_swapchain, destroy_swapchain);
    INTERCEPT("vkAcquireNextImageKHR", real_acquire, acquire);
    INTERCEPT("vkQueuePresentKHR", real_present, present);
    INTERCEPT("vkAllocateMemory", real_allocate, allocate);
    INTERCEPT("vkCreateShaderModule", real_create_shader, create_shader);
    // The name is also the start of vkQueueSubmit2, which has other parameters.
    if (!strcmp(name, "vkQueueSubmit"))
        INTERCEPT("vkQueueSubmit", real_submit, submit);
    return found;
}

static int (*real_create_device)(void *adapter, void *info, void *allocator, void *device);

static int create_device(void *adapter, void *info, void *allocator, void *device) {
    if (getenv("FAULTY_REFUSE"))
        unlink(getenv("FAULTY_REFUSE"));
    devices++;
    submissions = 0;
    lost = false;
    return real_create_device(adapter, info, allocator, device);
}

Function vk_icdGetInstanceProcAddr(void *instance, const char *name) {
    if (!strncmp(name, "vk_icd", strlen("vk_icd")))
        return NULL;
    Function found = ((Lookup)lavapipe(__func__))(instance, name);
    if (found && !strcmp(name, "vkGetDeviceProcAddr")) {
        real_device_lookup = (Lookup)found;
        return (Function)device_lookup;
    }
    if (found && !strcmp(name, "vkCreateDevice")) {
        real_create_device = (void *)found;
        return (Function)create_device;
    }
    return found;
}

Function vk_icdGetPhysicalDeviceProcAddr(void *instance, const char *name) {
    return ((Lookup)lavapipe(__func__))(instance, name);
}

int vk_icdNegotiateLoaderICDInterfaceVersion(uint32_t *version) {
    return ((int (*)(uint32_t *))lavapipe(__func__))(version);
}
