#include "tools/drawing.h"

#include "core/number.h"
#include <dlfcn.h>
#include <string.h>

#ifdef HAVE_MODULES

const asp_drawing *load_drawing(asp_context *ctx)
{
    /* The build folder, an installation that may have been moved, and the place configured. */
    static const char *const places[] = {
        "$ORIGIN/.libs/drawing.so", "$ORIGIN/../lib/asperity/drawing.so", MODULEDIR "/drawing.so"};
    static const asp_drawing *drawing;
    char cause[ASP_MESSAGE_SIZE / 2] = "";
    for (size_t p = 0; !drawing && p < ASP_COUNT(places); p++) {
        void *module = dlopen(places[p], RTLD_LAZY);
        const asp_drawing *found = module ? dlsym(module, "asp_drawing_module") : NULL;
        if (found && strcmp(found->version, PACKAGE_VERSION) == 0)
            drawing = found;
        else if (!cause[0] || strstr(cause, "drawing.so"))
            asp_format(cause, sizeof cause, "%s", found ? "it is of another release" : dlerror());
    }
    if (!drawing)
        asp_set_error(ctx, ASP_ERROR_OUTPUT,
                      "cannot load the module that draws (%s); install Asperity again", cause);
    return drawing;
}

#else

const asp_drawing *load_drawing(asp_context *ctx)
{
    (void)ctx;
    return &asp_drawing_module;
}

#endif

asp_status draw(asp_context *ctx, const asp_result *result, const asp_options *options,
                const char *path)
{
    const asp_drawing *drawing = load_drawing(ctx);
    return drawing ? drawing->plot(ctx, result, options, path) : ASP_ERROR_OUTPUT;
}
