package org.gemtrack.event;

import java.io.Serializable;
import org.gemtrack.geometry.SensorId;
import org.jspecify.annotations.Nullable;

/** A channel of a layer, by its numbers. A part that the input does not give is {@link #NONE}. */
public record Pad(int chip, int channel) implements Serializable, Comparable<Pad> {
    public static final int NONE = Integer.MIN_VALUE;

    /** The id of a hit that has neither number. */
    public static final long NO_ID = id(NONE, NONE);

    public static Pad of(long id) {
        return new Pad(chip(id), channel(id));
    }

    /** Packs both numbers into one, so that an event needs no object for each hit. */
    public static long id(int chip, int channel) {
        return ((long) chip << 32) | Integer.toUnsignedLong(channel);
    }

    public static int chip(long id) {
        return (int) (id >> 32);
    }

    public static int channel(long id) {
        return (int) id;
    }

    /** Tells whether an id names one channel, and not just a chip or a layer. */
    public static boolean isChannel(long id) {
        return channel(id) != NONE;
    }

    public long id() {
        return id(chip, channel);
    }

    /** Returns this pad without the numbers that some table does not tell apart. */
    public Pad keeping(boolean itsChip, boolean itsChannel) {
        return new Pad(itsChip ? chip : NONE, itsChannel ? channel : NONE);
    }

    public String show(SensorId layer) {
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
