package org.gemtrack.calibration;

import java.io.Serializable;
import org.gemtrack.detector.Channel;
import org.jspecify.annotations.Nullable;

/** A channel of a layer. A part that the input does not give is {@link #NONE}. */
public record Pad(int chip, int channel) implements Serializable, Comparable<Pad> {
    public static final int NONE = Integer.MIN_VALUE;

    /** Returns the pad that a detector knows by a number. */
    public static Pad of(long id) {
        return id == Channel.NO_ID ? new Pad(NONE, NONE) : new Pad((int) (id >> 32), (int) id);
    }

    /** Returns the number by which a detector knows a pad. */
    public static long id(int chip, int channel) {
        return channel == NONE ? Channel.NO_ID : ((long) chip << 32) | Integer.toUnsignedLong(channel);
    }

    public String show(int layer) {
        return "layer " + layer + (chip == NONE ? "" : " chip " + chip)
                + (channel == NONE ? "" : " channel " + channel);
    }

    public static @Nullable Integer orNull(int part) {
        return part == NONE ? null : part;
    }

    @Override
    public int compareTo(Pad other) {
        return chip == other.chip ? Integer.compare(channel, other.channel) : Integer.compare(chip, other.chip);
    }

    /** The usual hash gives one value to many pads of a layer. */
    @Override
    public int hashCode() {
        return 4160 * chip + channel;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Pad pad && pad.chip == chip && pad.channel == channel;
    }
}
