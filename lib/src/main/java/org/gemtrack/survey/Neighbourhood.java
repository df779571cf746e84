package org.gemtrack.survey;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToLongFunction;
import java.util.stream.DoubleStream;
import org.gemtrack.detector.Channel;
import org.gemtrack.detector.Face;
import org.gemtrack.event.Key;
import org.gemtrack.event.Pad;
import org.gemtrack.stats.Quantiles;
import org.gemtrack.stats.Vector2;

/** One count of each of a layer's channels, by place, to tell what a channel's neighbours lead one to expect of it. */
final class Neighbourhood {
    /** A pixel's neighbours are within this many pitches. */
    private static final int REACH = 3;

    /** Unnumbered hits that are not pixels are compared within squares, of which this many span the sensor. */
    private static final int SQUARES = 16;
    /** A square holds few strips among many other middles of clusters, so only so many of its places are suspected. */
    private static final int MOST_HOT_STRIPS = 4;

    /** The middle of a staggered pixel can lie on the edge of a cell, and rounding must not choose its side. */
    private static final double STAGGER = 0.02;

    private final ToLongFunction<HotChannelFinder.Count> value;
    private final Face face;
    private final boolean pixels, strips;
    private final Vector2 cell;
    private final int size;
    private final long total;

    /** The counts in each pixel, square or chip, ascending. */
    private final Map<Long, List<Long>> cells = new HashMap<>();

    Neighbourhood(
            List<HotChannelFinder.Count> counts,
            ToLongFunction<HotChannelFinder.Count> value,
            Face face,
            boolean pixels) {
        this.value = value;
        this.face = face;
        this.pixels = pixels;
        strips = !(face.outline().size().v() > 0);
        cell = pixels ? face.pitch() : face.outline().size().times(1.0 / SQUARES);
        size = counts.size();
        total = counts.stream().mapToLong(value).sum();
        for (HotChannelFinder.Count count : counts) {
            cells.computeIfAbsent(key(count.channel(), 0, 0), unused -> new ArrayList<>(1))
                    .add(value.applyAsLong(count));
        }
        cells.values().forEach(Collections::sort);
    }

    private int column(Channel channel) {
        return (int) Math.floor((channel.u() - face.outline().low().u()) / cell.u() + STAGGER);
    }

    private int row(Channel channel) {
        return strips ? 0 : (int) Math.floor((channel.v() - face.outline().low().v()) / cell.v() + STAGGER);
    }

    /** Returns the key of the cell so many steps from a channel's. Numbered channels off any lattice go by their chip. */
    private long key(Channel channel, int du, int dv) {
        return isByChip(channel) ? Pad.chip(channel.id()) : Key.mix(Pad.id(column(channel) + du, row(channel) + dv));
    }

    private boolean isByChip(Channel channel) {
        return !pixels && Pad.isChannel(channel.id());
    }

    /** Returns the number of channels that the layer has, with the pixels that had no hit. */
    double channels() {
        return pixels
                ? face.outline().size().u()
                        / cell.u()
                        * (strips ? 1 : face.outline().size().v() / cell.v())
                : size;
    }

    /** Leaves a channel out of what is expected of others. */
    void remove(HotChannelFinder.Count count) {
        Objects.requireNonNull(cells.get(key(count.channel(), 0, 0))).remove(Long.valueOf(value.applyAsLong(count)));
    }

    /** Returns the sum over the other pixels within some pitches. */
    double within(Channel channel, int pitches) {
        return Arrays.stream(ring(channel, 1, pitches)).sum();
    }

    double expected(HotChannelFinder.Count count) {
        return pixels ? amongPixels(count.channel(), value.applyAsLong(count)) : amongPlaces(count.channel());
    }

    private double amongPixels(Channel channel, long own) {
        double[] near = ring(channel, 1, 1), all = ring(channel, 1, REACH);
        // Other hot channels must not hide this one, so the busiest neighbours are cut down.
        double cap = Quantiles.of(all, 0.7) + 1;
        double mean = (Arrays.stream(all).map(count -> Math.min(count, cap)).sum() + 1) / all.length;
        // A beam that is no wider than a pad holds much of the layer, and spills into the next pads.
        double spill = Arrays.stream(near).sum();
        if (own + spill > 0.3 * total && near.length > 1 && near[near.length - 2] > 3 * cap + 10) {
            return (double) own;
        }
        double usual = Math.max(mean, Quantiles.of(near, strips ? 0 : 0.5));
        // At the corner of a trigger's shadow most neighbours are empty. Unlike a hot patch, the busy ones go on far.
        double third = near.length > 2 ? near[near.length - 3] : 0;
        if (third > usual && own > 2 * usual) {
            double[] far = ring(channel, REACH + 1, 2 * REACH);
            return Math.max(usual, Math.min(third, far.length == 0 ? 0 : Quantiles.of(far, 0.9)));
        }
        return usual;
    }

    /** Returns the counts of the sensor's pixels between two distances from one, ascending. */
    private double[] ring(Channel channel, int from, int to) {
        DoubleStream.Builder ring = DoubleStream.builder();
        for (int du = -to; du <= to; du++) {
            for (int rows = strips ? 0 : to, dv = -rows; dv <= rows; dv++) {
                if (Math.max(Math.abs(du), Math.abs(dv)) >= from
                        && isOnSensor(column(channel) + du, row(channel) + dv)) {
                    long sum = 0;
                    for (long count : cells.getOrDefault(key(channel, du, dv), List.of())) {
                        sum += count;
                    }
                    ring.add((double) sum);
                }
            }
        }
        return ring.build().sorted().toArray();
    }

    private boolean isOnSensor(int column, int row) {
        return column >= 0
                && row >= 0
                && (column + 0.25) * cell.u() < face.outline().size().u()
                && (strips || (row + 0.25) * cell.v() < face.outline().size().v());
    }

    /** The middles of clusters repeat where a cluster is one pixel, so the measure is the busier places nearby. */
    private double amongPlaces(Channel channel) {
        int reach = isByChip(channel) ? 0 : 1, places = 0;
        double busy = 0;
        for (int du = -reach; du <= reach; du++) {
            for (int dv = -reach; dv <= reach; dv++) {
                List<Long> counts = cells.getOrDefault(key(channel, du, dv), List.of());
                // The busiest of a cell may be the hot one.
                if (counts.size() > 1) {
                    places++;
                    int rank = (counts.size() - 2) * 9 / 10;
                    busy += Math.max(
                            1,
                            counts.get(
                                    strips && reach > 0 ? Math.max(rank, counts.size() - 1 - MOST_HOT_STRIPS) : rank));
                }
            }
        }
        return places == 0 ? Double.POSITIVE_INFINITY : busy / places;
    }
}
