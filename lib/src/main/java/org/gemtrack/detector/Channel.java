package org.gemtrack.detector;

import java.io.Serializable;
import org.gemtrack.event.Pad;

/**
 * A pixel, pad or strip of a layer.
 *
 * @param id its {@link Pad#id}, or {@link Pad#NO_ID}
 * @param u where it is, in the input's coordinates; NaN if that is not known
 */
public record Channel(long id, double u, double v) implements Serializable, Comparable<Channel> {

    @Override
    public int compareTo(Channel other) {
        int byU = Double.compare(u, other.u), byV = Double.compare(v, other.v);
        return byU != 0 ? byU : byV != 0 ? byV : Long.compare(id, other.id);
    }
}
