package org.gemtrack.detector;

import java.io.Serializable;
import java.util.Comparator;
import org.gemtrack.event.Pad;

/**
 * A pixel, pad or strip of a layer.
 *
 * @param id its {@link Pad#id}, or {@link Pad#NO_ID}
 * @param u where it is, in the input's coordinates; NaN if that is not known
 */
public record Channel(long id, double u, double v) implements Serializable, Comparable<Channel> {

    private static final Comparator<Channel> BY_PLACE = Comparator.comparingDouble(Channel::u)
            .thenComparingDouble(Channel::v)
            .thenComparingLong(Channel::id);

    @Override
    public int compareTo(Channel other) {
        return BY_PLACE.compare(this, other);
    }
}
