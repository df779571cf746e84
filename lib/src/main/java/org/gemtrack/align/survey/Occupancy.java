package org.gemtrack.align.survey;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gemtrack.detector.Channel;
import org.gemtrack.detector.Face;
import org.gemtrack.detector.Pair;
import org.gemtrack.detector.Sorted;
import org.hipparchus.special.Gamma;
import org.jspecify.annotations.Nullable;

/** How often each of a layer's channels fired, and which fired far more often than their neighbours predict. */
public final class Occupancy {
    /** The chance that a layer without hot channels is said to have one. */
    private static final double FALSE_ALARM = 0.01;

    /** A channel's neighbours are within this many pitches. */
    private static final int REACH = 3;

    /** Hits that are not pixels are compared within squares, of which this many span the sensor. */
    private static final int SQUARES = 16;

    private final Map<Channel, Integer> counts = new HashMap<>();

    /** A channel that has a number is one channel, wherever its hits are said to be. */
    private final Map<Long, Channel> numbered;

    private final Face face;
    private final boolean pixels;
    private final int reachV;
    private final Pair cell;
    private final int hits;

    public Occupancy(LayerHits layer, Face face) {
        this(layer, face, face.hasPitch() && Pitch.touch(layer, face.pitch()), null);
    }

    /** Returns the occupancy of some of the same hits. */
    public Occupancy of(LayerHits some) {
        return new Occupancy(some, face, pixels, numbered);
    }

    private Occupancy(LayerHits layer, Face face, boolean pixels, @Nullable Map<Long, Channel> known) {
        this.face = face;
        this.pixels = pixels;
        numbered = known == null ? new HashMap<>() : known;
        hits = layer.size;
        reachV = layer.axes.across() == 1 ? 0 : REACH;
        cell = pixels ? face.pitch() : face.size().times(1.0 / SQUARES);

        if (known == null) {
            number(layer);
        }
        for (int k = 0; k < hits; k++) {
            counts.merge(
                    numbered.getOrDefault(layer.ids[k], new Channel(Channel.NO_ID, layer.us[k], layer.vs[k])),
                    1,
                    Integer::sum);
        }
    }

    private void number(LayerHits layer) {
        for (int k = 0; k < hits; k++) {
            if (layer.ids[k] != Channel.NO_ID) {
                numbered.merge(layer.ids[k], channel(layer, k), BinaryOperator.minBy(Comparator.naturalOrder()));
            }
        }
        // Numbers that many pixels share, such as those of columns, do not name channels.
        if (pixels
                && !numbered.isEmpty()
                && IntStream.range(0, hits)
                                .mapToObj(k -> cell(channel(layer, k)))
                                .distinct()
                                .count()
                        > 1.2 * numbered.size()) {
            numbered.clear();
        }
    }

    private static Channel channel(LayerHits layer, int hit) {
        return new Channel(layer.ids[hit], layer.us[hit], layer.vs[hit]);
    }

    public int count(Channel channel) {
        return counts.getOrDefault(channel, 0);
    }

    /** Returns the channels whose rate is surely more than some times their neighbours'. */
    public List<Channel> hot(double factor) {
        var hot = new HashSet<Channel>();
        var cells = new HashMap<Cell, List<Integer>>();
        counts.forEach((channel, count) -> cells.computeIfAbsent(cell(channel), unused -> new ArrayList<>(1))
                .add(count));
        cells.values().forEach(Collections::sort);
        // The inside of a hot patch stands out only once its rim is gone.
        for (boolean more = true; more; ) {
            List<Channel> found = counts.keySet().stream()
                    .filter(channel -> count(channel) > factor && !hot.contains(channel))
                    .filter(channel -> isHot(count(channel), cell(channel), cells, factor))
                    .toList();
            found.forEach(channel ->
                    Objects.requireNonNull(cells.get(cell(channel))).remove(Integer.valueOf(count(channel))));
            more = hot.addAll(found);
        }
        return hot.stream().sorted().toList();
    }

    /** Leaves out a patch that holds most of the layer's hits. That is a beam of a few pads, unless tracks later show otherwise. */
    List<Channel> hotApartFromBeam(double factor) {
        List<Channel> hot = hot(factor);
        var cells = new HashMap<Cell, List<Integer>>();
        hot.forEach(channel -> cells.put(cell(channel), List.of(1)));
        // The corner of a patch has eight others within two pads.
        Set<Channel> patch = hot.stream()
                .filter(channel -> pixels
                        && Arrays.stream(ring(cell(channel), 1, 2, cells)).sum() >= 8)
                .collect(Collectors.toSet());
        boolean beam = 2L * patch.stream().mapToInt(this::count).sum() > hits;
        return beam ? hot.stream().filter(channel -> !patch.contains(channel)).toList() : hot;
    }

    private record Cell(int u, int v) {
        /** The usual hash gives one value to many cells. */
        @Override
        public int hashCode() {
            return 65_599 * u + v;
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Cell cell && cell.u == u && cell.v == v;
        }
    }

    private Cell cell(Channel channel) {
        return new Cell(
                (int) Math.floor((channel.u() - face.low().u()) / cell.u()),
                reachV == 0 ? 0 : (int) Math.floor((channel.v() - face.low().v()) / cell.v()));
    }

    private boolean isHot(int count, Cell at, Map<Cell, List<Integer>> cells, double factor) {
        double expected = pixels ? amongPixels(count, at, cells) : amongPlaces(at, cells);
        double channels = pixels
                ? face.size().u() / cell.u() * (reachV == 0 ? 1 : face.size().v() / cell.v())
                : counts.size();
        return count > factor * expected && Gamma.regularizedGammaP(count, factor * expected) * channels < FALSE_ALARM;
    }

    private double amongPixels(int own, Cell at, Map<Cell, List<Integer>> cells) {
        double[] near = ring(at, 1, 1, cells), all = ring(at, 1, REACH, cells);
        // Other hot channels must not hide this one, so the busiest neighbours are cut down.
        double cap = Sorted.quantile(all, 0.7) + 1;
        double mean = (Arrays.stream(all).map(count -> Math.min(count, cap)).sum() + 1) / all.length;
        // A beam that is no wider than a pad holds much of the layer, and spills into the next pads.
        double spill = Arrays.stream(near).sum();
        boolean beam = own + spill > 0.3 * hits && near.length > 1 && near[near.length - 2] > 3 * cap + 10;
        double usual = beam ? own : Math.max(mean, Sorted.quantile(near, reachV == 0 ? 0 : 0.5));
        // At the corner of a trigger's shadow most neighbours are empty, but the busy ones go on further than a hot
        // patch.
        double third = near.length > 2 ? near[near.length - 3] : 0;
        return third > usual && own > 2 * usual
                ? Math.max(
                        usual,
                        Math.min(
                                third,
                                Sorted.quantile(
                                        DoubleStream.concat(
                                                        DoubleStream.of(0),
                                                        Arrays.stream(ring(at, REACH + 1, 2 * REACH, cells)))
                                                .toArray(),
                                        0.9)))
                : usual;
    }

    /** Returns the counts of the sensor's cells between two distances from one, ascending. */
    private double[] ring(Cell at, int from, int to, Map<Cell, List<Integer>> cells) {
        DoubleStream.Builder ring = DoubleStream.builder();
        for (int du = -to; du <= to; du++) {
            for (int rows = reachV == 0 ? 0 : to, dv = -rows; dv <= rows; dv++) {
                var other = new Cell(at.u + du, at.v + dv);
                if (Math.max(Math.abs(du), Math.abs(dv)) >= from && isOnSensor(other)) {
                    ring.add(cells.getOrDefault(other, List.of()).stream()
                            .mapToInt(Integer::intValue)
                            .sum());
                }
            }
        }
        return ring.build().sorted().toArray();
    }

    private boolean isOnSensor(Cell at) {
        return at.u >= 0
                && at.v >= 0
                && (at.u + 0.25) * cell.u() < face.size().u()
                && (reachV == 0 || (at.v + 0.25) * cell.v() < face.size().v());
    }

    /** The middles of clusters repeat where a cluster is one pixel, so the measure is the busier places nearby. */
    private static double amongPlaces(Cell at, Map<Cell, List<Integer>> cells) {
        int places = 0;
        double busy = 0;
        for (int du = -1; du <= 1; du++) {
            for (int dv = -1; dv <= 1; dv++) {
                List<Integer> counts = cells.getOrDefault(new Cell(at.u + du, at.v + dv), List.of());
                // The busiest of a square may be the hot one.
                if (counts.size() > 1) {
                    places++;
                    busy += counts.get((counts.size() - 2) * 9 / 10);
                }
            }
        }
        return places == 0 ? Double.POSITIVE_INFINITY : busy / places;
    }
}
