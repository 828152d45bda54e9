// A Vulkan driver that hands its work to lavapipe, but calls itself a discrete "Mock GPU".
// With MOCK_NO_PRESENT set, it cannot draw to a window. When the file that MOCK_LOSE names
// appears, it removes the file and loses its device. It is slow to make a swapchain, and creates
// the file that MOCK_OVERLAP names if work is submitted meanwhile.

#include <dlfcn.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <vulkan/vulkan_core.h>

static void *real(const char *name) {
    return dlsym(dlopen("libvulkan_lvp.so", RTLD_NOW), name);
}

static PFN_vkGetPhysicalDeviceProperties real_properties;
static PFN_vkGetPhysicalDeviceProperties2 real_properties2;
static PFN_vkGetDeviceProcAddr real_device_function;
static PFN_vkQueueSubmit real_submit;
static PFN_vkCreateSwapchainKHR real_create_swapchain;
static _Atomic int is_configuring;

static void disguise(VkPhysicalDeviceProperties *properties) {
    strcpy(properties->deviceName, "Mock GPU");
    properties->deviceType = VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU;
}

static void properties(VkPhysicalDevice device, VkPhysicalDeviceProperties *out) {
    real_properties(device, out);
    disguise(out);
}

static void properties2(VkPhysicalDevice device, VkPhysicalDeviceProperties2 *out) {
    real_properties2(device, out);
    disguise(&out->properties);
}

static VkResult no_support(VkPhysicalDevice device, uint32_t family, VkSurfaceKHR surface, VkBool32 *out) {
    *out = VK_FALSE;
    return VK_SUCCESS;
}

static VkResult create_swapchain(VkDevice device, const VkSwapchainCreateInfoKHR *info,
                                 const VkAllocationCallbacks *allocator, VkSwapchainKHR *out) {
    is_configuring = 1;
    usleep(100000);
    is_configuring = 0;
    return real_create_swapchain(device, info, allocator, out);
}

static VkResult submit(VkQueue queue, uint32_t count, const VkSubmitInfo *work, VkFence fence) {
    static int is_lost;
    const char *signal = getenv("MOCK_LOSE"), *overlap = getenv("MOCK_OVERLAP");
    if (overlap && is_configuring) close(creat(overlap, 0644));
    if (signal && unlink(signal) == 0) is_lost = 1;
    return is_lost ? VK_ERROR_DEVICE_LOST : real_submit(queue, count, work, fence);
}

#define REPLACE(wanted, saved, replacement) \
    if (found && strcmp(name, wanted) == 0) return saved = (void *)found, (PFN_vkVoidFunction)replacement

static PFN_vkVoidFunction device_function(VkDevice device, const char *name) {
    PFN_vkVoidFunction found = real_device_function(device, name);
    REPLACE("vkQueueSubmit", real_submit, submit);
    REPLACE("vkCreateSwapchainKHR", real_create_swapchain, create_swapchain);
    return found;
}

PFN_vkVoidFunction vk_icdGetInstanceProcAddr(VkInstance instance, const char *name) {
    PFN_vkVoidFunction found = ((PFN_vkGetInstanceProcAddr)real(__func__))(instance, name);
    REPLACE("vkGetPhysicalDeviceProperties", real_properties, properties);
    REPLACE("vkGetPhysicalDeviceProperties2", real_properties2, properties2);
    REPLACE("vkGetDeviceProcAddr", real_device_function, device_function);
    if (getenv("MOCK_NO_PRESENT") && strcmp(name, "vkGetPhysicalDeviceSurfaceSupportKHR") == 0)
        return (PFN_vkVoidFunction)no_support;
    return found;
}

VkResult vk_icdNegotiateLoaderICDInterfaceVersion(uint32_t *version) {
    // From version 4 on, the loader would look for more functions here.
    if (*version > 3) *version = 3;
    return ((VkResult (*)(uint32_t *))real(__func__))(version);
}
