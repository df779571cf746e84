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
    public static final Outline ALL = new Outline(
            new Vector2(Double.NEGATIVE_INFINITY, Double.NEGATIVE_INFINITY),
            new Vector2(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY));

    /** Returns its least and its greatest coordinate along an axis. */
    public Vector2 along(int axis) {
        return new Vector2(low.at(axis), high.at(axis));
    }

    /** Returns it with another low edge along an axis, for side 0, or high one. */
    public Outline with(int axis, int side, double edge) {
        return new Outline(
                Vector2.of(k -> k == axis && side == 0 ? edge : low.at(k)),
                Vector2.of(k -> k == axis && side == 1 ? edge : high.at(k)));
    }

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
