package org.gemtrack.detector;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;

/** The channels of a layer that fire by themselves. Immutable. */
public final class HotChannels implements Serializable {
    public static final HotChannels NONE = new HotChannels(List.of());

    private static final long serialVersionUID = 1;

    private final List<Channel> channels;

    // Ascending, to be searched.
    private final long[] ids;
    private final double[] us;

    private final double[] vs;

    public HotChannels(Collection<Channel> channels) {
        this.channels = channels.stream().distinct().sorted().toList();
        ids = channels.stream()
                .mapToLong(Channel::id)
                .filter(id -> id != Channel.NO_ID)
                .sorted()
                .toArray();
        us = this.channels.stream().mapToDouble(Channel::u).toArray();
        vs = this.channels.stream().mapToDouble(Channel::v).toArray();
    }

    public List<Channel> channels() {
        return channels;
    }

    /** Tells whether a hit is on one: by its number if both have numbers, and otherwise by its place. */
    public boolean hides(long id, double u, double v, Face face) {
        if (id != Channel.NO_ID && ids.length == us.length) {
            return Arrays.binarySearch(ids, id) >= 0;
        }
        // A place that went through a text file has been rounded.
        double rounding = 1e-6 * (Math.abs(u) + Math.abs(v));
        return isNear(u, v, face.pitch().u() / 4 + rounding, face.pitch().v() / 4 + rounding);
    }

    /** Tells whether the middle of one is within so much of a place, on each axis. */
    public boolean isNear(double u, double v, double reachU, double reachV) {
        for (int k = Sorted.firstFrom(us, 0, us.length, u - reachU); k < us.length && us[k] <= u + reachU; k++) {
            if (Math.abs(vs[k] - v) <= reachV) {
                return true;
            }
        }
        return false;
    }
}
