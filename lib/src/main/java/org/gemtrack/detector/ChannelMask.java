package org.gemtrack.detector;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.gemtrack.event.Pad;
import org.gemtrack.stats.Quantiles;
import org.gemtrack.stats.Vector2;

/** The channels of a layer whose hits are left out: those that the user names, and the hot ones. It also
 * knows the lines of channels that give none. Immutable. */
public final class ChannelMask implements Serializable {
    public static final ChannelMask NONE = new ChannelMask(List.of(), List.of(), DeadLines.NONE);

    private static final int MOST_STEPS = 1 << 14;

    private final List<Channel> named;
    private final ChannelList hot, placed;
    private final DeadLines dead;
    private final boolean hotAreNumbered;

    // Ascending, to be searched.
    private final long[] namedIds, hotIds;
    private final double[] us, vs;

    /** The first channel in each of some equal steps of u. Most hits are far from any, and a search would guess its branches wrong. */
    private final int[] firstInStep;

    private final double stepsPerUnit;

    private ChannelMask(Collection<Channel> named, Collection<Channel> hot, DeadLines dead) {
        this.dead = dead;
        this.named = List.copyOf(named);
        this.hot = ChannelList.from(hot);
        namedIds = named.stream().mapToLong(Channel::id).sorted().toArray();
        hotIds = Arrays.stream(this.hot.ids).filter(Pad::isChannel).sorted().toArray();
        hotAreNumbered = hotIds.length == this.hot.size();
        placed = named.isEmpty() && Arrays.stream(this.hot.us).noneMatch(Double::isNaN)
                ? this.hot
                : ChannelList.from(Stream.concat(named.stream(), hot.stream())
                        .filter(channel -> !Double.isNaN(channel.u()))
                        .toList());
        us = placed.us;
        vs = placed.vs;
        firstInStep = new int[1 + Math.min(MOST_STEPS, 16 * us.length)];
        stepsPerUnit =
                us.length < 2 || us[0] == us[us.length - 1] ? 0 : firstInStep.length / (us[us.length - 1] - us[0]);
        Arrays.setAll(
                firstInStep,
                step -> step == 0 || stepsPerUnit == 0
                        ? 0
                        : Quantiles.firstFrom(us, 0, us.length, us[0] + (step - 0.01) / stepsPerUnit));
    }

    /** Returns this mask with other channels as the user's. Those have numbers, and need no place. */
    public ChannelMask withNamed(Collection<Channel> channels) {
        return new ChannelMask(channels, hot, dead);
    }

    /** Returns this mask with other hot channels. */
    public ChannelMask withHot(Collection<Channel> channels) {
        return new ChannelMask(named, channels, dead);
    }

    /** Returns this mask with more hot channels. */
    public ChannelMask plusHot(Collection<Channel> more) {
        return hot.containsAll(more)
                ? this
                : new ChannelMask(
                        named, Stream.concat(hot.stream(), more.stream()).toList(), dead);
    }

    public ChannelMask with(DeadLines lines) {
        return new ChannelMask(named, hot, lines);
    }

    public DeadLines dead() {
        return dead;
    }

    /** Tells whether a particle within so much of a place may have left no hit, for a channel that is masked or dead. */
    public boolean isBlind(double u, double v, double reachU, double reachV) {
        return isNear(u, v, reachU, reachV) || dead.isNear(u, v, reachU, reachV);
    }

    public List<Channel> named() {
        return named;
    }

    /** Returns those that fire by themselves. */
    public List<Channel> hot() {
        return hot;
    }

    /** Returns the channels of both kinds whose places are known. */
    public List<Channel> placed() {
        return placed;
    }

    public boolean isEmpty() {
        return namedIds.length == 0 && us.length == 0;
    }

    public boolean isNamed(long pad) {
        return namedIds.length > 0 && Arrays.binarySearch(namedIds, pad) >= 0;
    }

    /** Tells whether a hit is masked. A hot channel is known by its number if it and the hit have one, or else by its place. */
    public boolean hides(long pad, double u, double v, Vector2 pitch) {
        if (isNamed(pad)) {
            return true;
        } else if (hotAreNumbered && Pad.isChannel(pad)) {
            return Arrays.binarySearch(hotIds, pad) >= 0;
        }
        // A place that went through a text file has been rounded.
        double rounding = 1e-6 * (Math.abs(u) + Math.abs(v));
        return isNear(u, v, pitch.u() / 4 + rounding, pitch.v() / 4 + rounding);
    }

    /** Tells whether the middle of a masked channel is within so much of a place, on each axis. */
    public boolean isNear(double u, double v, double reachU, double reachV) {
        int step = us.length == 0
                ? 0
                : Math.max(0, Math.min(firstInStep.length - 1, (int) ((u - reachU - us[0]) * stepsPerUnit)));
        for (int k = firstInStep[step]; k < us.length && us[k] <= u + reachU; k++) {
            if (Math.abs(vs[k] - v) <= reachV && us[k] >= u - reachU) {
                return true;
            }
        }
        return false;
    }
}
