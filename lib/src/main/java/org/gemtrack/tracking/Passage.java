package org.gemtrack.tracking;

import java.util.List;
import org.gemtrack.trackfit.Trajectory;
import org.jspecify.annotations.Nullable;

/**
 * A track's way through the layers.
 *
 * @param trajectory null if it was not fitted with its kinks, as one that is no line is not
 * @param crossings in order of depth; none unless they were asked for
 * @param ambiguous whether its x could as well go with another track's y
 */
public record Passage(@Nullable Trajectory trajectory, List<Crossing> crossings, boolean ambiguous) {
    public @Nullable Crossing crossing(int slot) {
        for (Crossing crossing : crossings) {
            if (crossing.slot() == slot) {
                return crossing;
            }
        }
        return null;
    }
}
