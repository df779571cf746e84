package org.gemtrack.fit;

import java.util.List;

/** A way to find the components of the event that a workspace has loaded. */
interface Search {
    /** Adds the tracks to the list, each fitted with unit weights to hits that no other has. */
    Status run(List<Component> tracks);

    /** Returns how many times the last run called GEM on a whole mixture. */
    int gemCalls();
}
