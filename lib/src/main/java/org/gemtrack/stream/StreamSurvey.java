package org.gemtrack.stream;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.gemtrack.stats.FalseAlarm;
import org.gemtrack.stats.PeakFinder;
import org.gemtrack.stats.Quantiles;

/** What some whole stretches of a stream show before any track: each layer's delay, and the gap that parts events. Times are in ns. */
public final class StreamSurvey {
    /** The longest delay that is sought, with a little to spare. */
    public static final double LONGEST_DELAY = 1.05e6;

    /** Differences are histogrammed in bins from this size up, and this many pairs are enough. */
    private static final double FINEST_BIN = 16, MOST_PAIRS = 1e7;

    /** Peaks are sought in no fewer bins than this, since wider ones are those of the beam's own structure in time. */
    private static final int FEWEST_BINS = 64;

    /** Fewer steps between hits show no rate. */
    private static final int FEWEST = 20;

    /** Beyond this share of the usual distance between particles, a gap would merge too many of them. */
    private static final double DENSE = 0.3;
    /** This share of the longest steps may be pauses between spills, which are no gaps between particles. */
    private static final double PAUSES = 0.002;

    private final Map<Integer, Double> delays = new TreeMap<>();
    private final Set<Integer> uncorrelated = new TreeSet<>();
    private final double gap;
    private final boolean dense;

    /** Takes each layer's ascending times, and the delays that are known. It seeks the others if it is asked to. */
    public StreamSurvey(SortedMap<Integer, double[]> layers, Map<Integer, Double> known, boolean seeks) {
        delays.putAll(known);
        if (seeks) {
            seek(layers);
        }
        double[] all = layers.entrySet().stream()
                .filter(layer -> !uncorrelated.contains(layer.getKey()))
                .flatMapToDouble(layer ->
                        Arrays.stream(layer.getValue()).map(time -> time - delays.getOrDefault(layer.getKey(), 0.0)))
                .sorted()
                .toArray();
        double[] steps = IntStream.range(1, all.length)
                .mapToDouble(k -> all[k] - all[k - 1])
                .sorted()
                .toArray();
        double found = 0, widest = 1;
        // Below the size of a cluster in time, the steps within events pass for a high rate, so every size is looked
        // at.
        double longest = Math.min(LONGEST_DELAY, Quantiles.of(steps, 1 - PAUSES));
        for (double size = 1; size < longest; size *= 2) {
            if (!(size * rate(steps, size) < DENSE)) {
                if (found > 1) {
                    break;
                }
                continue;
            }
            // The first size includes the hits of one tick, which may be all that an event has.
            double least = size > 1 ? size / 2 : 0;
            int from = Quantiles.firstFrom(steps, 0, steps.length, least),
                    to = Quantiles.firstFrom(steps, 0, steps.length, size);
            double chance = (steps.length - to) * Math.expm1(rate(steps, size) * (size - least));

            found = to - from > 1.5 * chance + 4 * Math.sqrt(chance) + 2 ? size : found;
            widest = size;
        }
        dense = steps.length > FEWEST && found == 0;
        gap = Math.max(found > 0 ? Math.min(widest, 2 * found) : widest, frame(layers));
    }

    /** Beside a fast layer, a slow one's hits may come a whole frame apart. Returns a little over that, or zero if all are alike. */
    private double frame(SortedMap<Integer, double[]> layers) {
        DoubleSummaryStatistics ticks = layers.entrySet().stream()
                .filter(layer -> !uncorrelated.contains(layer.getKey()) && layer.getValue().length > FEWEST)
                .map(Map.Entry::getValue)
                .mapToDouble(times -> {
                    double[] steps = IntStream.range(1, times.length)
                            .mapToDouble(k -> times[k] - times[k - 1])
                            .filter(step -> step > 0)
                            .sorted()
                            .toArray();
                    return steps.length > FEWEST && steps[FEWEST] < 1.001 * steps[0] ? steps[0] : 0;
                })
                .summaryStatistics();
        return ticks.getMin() < ticks.getMax() / 2 ? 1.01 * ticks.getMax() : 0;
    }

    /** Returns the rate of independent hits, by the median of the steps beyond some size, which pauses between spills do not move. */
    private static double rate(double[] steps, double beyond) {
        int from = Quantiles.firstFrom(steps, 0, steps.length, beyond);
        return from == steps.length
                ? Double.POSITIVE_INFINITY
                : Math.log(2) / (steps[(from + steps.length) / 2] - beyond);
    }

    /** Grows a set of layers with known delays from the first two that correlate. */
    private void seek(SortedMap<Integer, double[]> layers) {
        var tried = new HashSet<Integer>();
        boolean given = !delays.isEmpty();
        for (int start : layers.keySet()) {
            if (delays.size() < 2 && !given) {
                delays.clear();
                delays.put(start, 0.0);
            }
            for (var parents = new ArrayDeque<>(delays.keySet()); !parents.isEmpty(); ) {
                int parent = parents.remove();
                for (int layer :
                        tried.add(parent) && layers.containsKey(parent) ? layers.keySet() : Set.<Integer>of()) {
                    OptionalDouble late = delays.containsKey(layer)
                            ? OptionalDouble.empty()
                            : peak(
                                    Objects.requireNonNull(layers.get(parent)),
                                    Objects.requireNonNull(layers.get(layer)));
                    if (late.isPresent()) {
                        delays.put(layer, delays.getOrDefault(parent, 0.0) + late.getAsDouble());
                        parents.add(layer);
                    }
                }
            }
        }
        layers.keySet().stream()
                .filter(layer -> !delays.containsKey(layer) || (delays.size() < 2 && !given))
                .forEach(uncorrelated::add);
    }

    /** Returns where the differences of all pairs of two layers' times pile up, if they do. */
    private static OptionalDouble peak(double[] first, double[] second) {
        var counts = new int[(int) (2 * LONGEST_DELAY / FINEST_BIN) + 1];
        long pairs = 0;
        for (int a = 0, from = 0; a < first.length && pairs < MOST_PAIRS; a++) {
            from = Quantiles.firstFrom(second, from, second.length, first[a] - LONGEST_DELAY);
            for (int b = from; b < second.length && second[b] < first[a] + LONGEST_DELAY; b++, pairs++) {
                counts[(int) ((second[b] - first[a] + LONGEST_DELAY) / FINEST_BIN)]++;
            }
        }
        // The pairs at a somewhat shorter and a somewhat longer delay show what chance gives.
        int apart = 4 * counts.length / FEWEST_BINS;
        int[] chance = IntStream.range(0, counts.length)
                .map(bin -> counts[bin < apart ? bin + apart : bin - apart]
                        + counts[bin + apart < counts.length ? bin + apart : bin - apart])
                .toArray();
        PeakFinder.Excess peak =
                new PeakFinder(counts.clone(), chance, counts.length, (double) pairs, 2.0 * pairs).find(FEWEST_BINS);
        return peak.significance() > FalseAlarm.sigmas(counts.length) * Math.sqrt(dispersion(counts, peak))
                ? OptionalDouble.of(FINEST_BIN * peak.place().u() - LONGEST_DELAY)
                : OptionalDouble.empty();
    }

    /** Hits come in clusters, so their pairs scatter more than Poisson's do. Returns the ratio of the variances, beside a peak. */
    private static double dispersion(int[] counts, PeakFinder.Excess peak) {
        int width = 2 * peak.size();
        double squares = 0, all = 0;
        for (int edge = width; edge + width <= counts.length; edge += width) {
            if (Math.abs(edge - peak.place().u()) > 2 * width) {
                double below = Arrays.stream(counts, edge - width, edge).sum(),
                        above = Arrays.stream(counts, edge, edge + width).sum();
                squares += (above - below) * (above - below);
                all += above + below;
            }
        }
        return squares > all ? squares / all : 1;
    }

    public Map<Integer, Double> delays() {
        return delays;
    }

    /** Returns the layers whose times follow no other's. */
    public Set<Integer> uncorrelated() {
        return uncorrelated;
    }

    /** Returns twice the size up to which short steps are more common than independent hits would make them. */
    public double gap() {
        return gap;
    }

    /** Tells whether no gap parts the hits that belong together from the rest. */
    public boolean isDense() {
        return dense;
    }
}
