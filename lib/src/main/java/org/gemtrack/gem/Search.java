package org.gemtrack.gem;

import java.util.List;

/** A way to find the components of the event that a workspace has loaded. */
public interface Search {
    /** Makes a search for the events that are loaded into one place. */
    interface Maker {
        Search make(Rules rules, Event event, LayerRules layers, Steps steps);
    }

    /** Adds the tracks to the list, each fitted with unit weights to hits that no other has. */
    Ending run(List<Component> tracks);

    /** Returns how many times the last run called GEM on a whole mixture. */
    int gemCalls();
}
