package org.gemtrack.detector;

import java.io.Serializable;
import java.util.Comparator;

/**
 * A pixel, pad or strip of a layer.
 *
 * @param id the number by which the input knows it, or {@link #NO_ID}
 * @param u where it is, in the input's coordinates
 */
public record Channel(long id, double u, double v) implements Serializable, Comparable<Channel> {
    public static final long NO_ID = Long.MIN_VALUE;

    private static final Comparator<Channel> BY_PLACE = Comparator.comparingDouble(Channel::u)
            .thenComparingDouble(Channel::v)
            .thenComparingLong(Channel::id);

    @Override
    public int compareTo(Channel other) {
        return BY_PLACE.compare(this, other);
    }
}
