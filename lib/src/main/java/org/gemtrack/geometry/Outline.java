package org.gemtrack.geometry;

import java.io.Serializable;
import org.gemtrack.stats.Vector2;

/**
 * The sensitive part of a surface, in its own coordinates. Along strips, it has no extent.
 *
 * @param low the corner with the least coordinates
 * @param high the opposite corner
 */
public record Outline(Vector2 low, Vector2 high) implements Serializable {
    public Vector2 middle() {
        return low.plus(high).times(0.5);
    }

    public Vector2 size() {
        return high.minus(low);
    }

    /** Returns it with each edge moved outwards. */
    public Outline grown(Vector2 by) {
        return new Outline(low.minus(by), high.plus(by));
    }

    /** Tells whether a coordinate along one axis is inside by some margin. */
    public boolean spans(int axis, double place, double margin) {
        return place - margin > low.at(axis) && place + margin < high.at(axis);
    }
}
