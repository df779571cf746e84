package org.gemtrack.align;

import java.io.Serializable;
import java.util.Set;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.stats.Vector2;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said to fix the moves that tracks cannot see.
 *
 * @param fixed the layers that stay where the description has them
 * @param beam the mean slopes of the first run's tracks, if they are given
 */
public record Anchors(Set<SensorId> fixed, @Nullable Vector2 beam) implements Serializable {
    public static final Anchors NONE = new Anchors(Set.of(), null);
}
