#pragma once

#include "run/request.hpp"

namespace whorl {

/// Collective. What `whorl render` does: it reads the request, checks all its files, and carries it out.
void render_job(const Context& context, Team& team, const OptionValues& job, GivenInputs given = {});

/// Collective. Draws a request that has been checked, and then writes its side files.
void carry_out(const Context& context, Team& team, const RenderRequest& request);

/// Collective. The inputs that only rank 0 can read: stdin, and pictures whose libraries are optional. The
/// others get those as portable copies, so their nodes need no such library, and no fonts.
GivenInputs share_inputs(const Context& context, Team& team, const OptionValues& values);

}  // namespace whorl
