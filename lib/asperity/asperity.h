/* The whole of libasperity; drawing is apart, in plot.h. Lengths are in metres and angles in
 * radians. x points right, y up and z out of the material. A point that was not measured is NaN. */
#ifndef ASPERITY_ASPERITY_H
#define ASPERITY_ASPERITY_H

#include <asperity/context.h>
#include <asperity/cutting.h>
#include <asperity/design.h>
#include <asperity/form.h>
#include <asperity/io.h>
#include <asperity/options.h>
#include <asperity/path.h>
#include <asperity/result.h>
#include <asperity/surface.h>
#include <asperity/texture.h>
#include <asperity/tooling.h>

#endif
