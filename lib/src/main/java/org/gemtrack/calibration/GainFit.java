package org.gemtrack.calibration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gemtrack.event.Key;
import org.gemtrack.event.Pad;
import org.gemtrack.mip.Spectrum;
import org.gemtrack.shape.Measurement;
import org.gemtrack.spectrum.Peak;
import org.gemtrack.stats.ChangePoint;
import org.gemtrack.stats.Quantiles;

/**
 * Follows a layer's gain from run to run. Each run is measured against each channel's own gain, or a beam that moves to
 * other channels would look like a change.
 */
final class GainFit {
    /** A channel's median in a run needs so many entries, and a run needs so many in channels that others share. */
    private static final int FEWEST_IN_CELL = 4, FEWEST_SHARED = 50;

    /** The error of the median of one entry, as a share of it, for a Landau with some noise. */
    private static final double OF_ONE_ENTRY = 0.22;

    /** Runs at unlike angles differ by this share, for the same gain. */
    private static final double SYSTEMATIC = 0.003;

    /** Runs that share few channels settle slowly. */
    private static final int ROUNDS = 200;

    /** The threshold is raised until it holds for this share of the entries. */
    private static final double COMPLETE = 0.98;

    /** Least signals that differ by a smaller share are of one threshold. */
    private static final double SAME_THRESHOLD = 0.1;

    private static final Measurement UNKNOWN = new Measurement(Double.NaN, Double.NaN);

    /** A channel in a run, and the logarithm of its median energy there. */
    private record Cell(int run, int channel, double entries, double level) {}

    private final Map<Pad, Integer> channels = new HashMap<>();
    private final List<Cell> cells = new ArrayList<>();
    private final double[] gains, entries;

    /** By run: its peak, with each channel's gain taken out. */
    private final List<Measurement> peaks;

    /** Takes what gives the usable channels' tallies in each of some runs, the entries that a fit needs, the threshold or zero,
     * and whether the entries are the charges of clusters.
     */
    GainFit(
            int runs,
            IntFunction<SortedMap<Pad, Tally>> tallies,
            int fewestEntries,
            double threshold,
            boolean clusters) {
        var least = new double[runs];
        Arrays.fill(least, Double.POSITIVE_INFINITY);
        for (int run = 0; run < runs; run++) {
            for (Map.Entry<Pad, Tally> channel : tallies.apply(run).entrySet()) {
                Spectrum spectrum = channel.getValue().spectrum();
                least[run] = Math.min(least[run], channel.getValue().contents().least());
                if (spectrum.entries() >= FEWEST_IN_CELL) {
                    cells.add(new Cell(
                            run,
                            channels.computeIfAbsent(channel.getKey(), unused -> channels.size()),
                            (double) spectrum.entries(),
                            Math.log(Peak.quantile(spectrum, 0.5))));
                }
            }
        }
        gains = new double[channels.size()];
        entries = new double[channels.size()];
        cells.forEach(cell -> entries[cell.channel] += cell.entries);
        separate(runs);
        Map<Integer, List<Cell>> byRun = cells.stream().collect(Collectors.groupingBy(Cell::run));
        List<Measurement> all = IntStream.range(0, runs)
                .mapToObj(run -> peak(tallies.apply(run), byRun.getOrDefault(run, List.of()), fewestEntries, threshold))
                .toList();
        peaks = clusters ? atOneThreshold(all, least) : all;
    }

    /**
     * A cluster loses the pixels below the threshold, so its charge falls as that rises. A run shows its gain only if its least
     * signal is the first run's, or has changed as its peak has.
     */
    private static List<Measurement> atOneThreshold(List<Measurement> peaks, double[] least) {
        int first = IntStream.range(0, least.length)
                .filter(run -> peaks.get(run).value() > 0)
                .findFirst()
                .orElse(0);
        return IntStream.range(0, least.length)
                .mapToObj(run -> {
                    double risen = Math.log(least[run] / least[first]),
                            gained =
                                    Math.log(peaks.get(run).value()
                                            / peaks.get(first).value());
                    return Math.min(Math.abs(risen), Math.abs(risen - gained)) < SAME_THRESHOLD
                            ? peaks.get(run)
                            : UNKNOWN;
                })
                .toList();
    }

    /** Splits each level into the run's and the channel's, by alternating least squares. */
    private void separate(int runs) {
        double[] ofRuns = new double[runs], weights = new double[runs];
        cells.forEach(cell -> weights[cell.run] += cell.entries);
        for (int round = 0; round < ROUNDS; round++) {
            Arrays.fill(gains, 0);
            for (Cell cell : cells) {
                gains[cell.channel] += (cell.level - ofRuns[cell.run]) * cell.entries / entries[cell.channel];
            }
            Arrays.fill(ofRuns, 0);
            for (Cell cell : cells) {
                ofRuns[cell.run] += (cell.level - gains[cell.channel]) * cell.entries / weights[cell.run];
            }
        }
        double mean = Arrays.stream(gains).average().orElse(0);
        Arrays.setAll(gains, channel -> gains[channel] - mean);
    }

    private Measurement peak(SortedMap<Pad, Tally> tallies, List<Cell> own, int fewestEntries, double threshold) {
        double
                shared =
                        own.stream()
                                .mapToDouble(cell -> cell.entries * (1 - cell.entries / entries[cell.channel]))
                                .sum(),
                all = own.stream().mapToDouble(Cell::entries).sum();
        var sum = new Tally();
        tallies.forEach((pad, tally) -> Optional.ofNullable(channels.get(pad))
                .ifPresent(channel -> sum.add(tally.times(Math.exp(-gains[channel]), Key.share(Key.mix(pad.id()))))));
        double weakest =
                Quantiles.weighted(own, cell -> (long) cell.entries, cell -> gains[cell.channel], 1 - COMPLETE);
        Peak peak = Peak.of(
                sum.spectrum(),
                shared < FEWEST_SHARED ? Integer.MAX_VALUE : fewestEntries,
                () -> sum.fit(Math.max(threshold, sum.contents().least()) * Math.exp(-weakest)),
                unused -> {});
        // What the shared entries cannot tell of the channels' gains, beyond what they would if the runs lit all alike.
        double alike = all * (1 - all / Arrays.stream(entries).sum()),
                unshared = OF_ONE_ENTRY * Math.sqrt(Math.max(0, 1 / shared - 1 / alike));
        return peak.isFitted()
                ? new Measurement(peak.mpv(), peak.blurred(unshared).error())
                : UNKNOWN;
    }

    /** A run's scale as that of its period, and as it was measured alone. */
    record Scale(Measurement ofPeriod, Measurement own) {}

    /** Returns each run's. One without a peak is in the period of the run before it, and has no error. */
    List<Scale> scales() {
        int[] fitted = IntStream.range(0, peaks.size())
                .filter(run -> peaks.get(run).value() > 0)
                .toArray();
        double[] weights = new double[fitted.length + 1], sums = new double[weights.length];
        for (int k = 0; k < fitted.length; k++) {
            Measurement peak = peaks.get(fitted[k]);
            double weight = 1 / (Math.pow(peak.error() / peak.value(), 2) + SYSTEMATIC * SYSTEMATIC);
            weights[k + 1] = weights[k] + weight;
            sums[k + 1] = sums[k] + weight * Math.log(peak.value());
        }
        ToDoubleBiFunction<Integer, Integer>
                mean = (from, to) -> (sums[to] - sums[from]) / (weights[to] - weights[from]),
                variance = (from, to) -> 1 / (weights[to] - weights[from]);
        var edges = new TreeSet<>(List.of(0, fitted.length));
        ChangePoint.in(
                        0,
                        fitted.length,
                        (from, split, to) ->
                                Math.pow(mean.applyAsDouble(from, split) - mean.applyAsDouble(split, to), 2)
                                        / (variance.applyAsDouble(from, split) + variance.applyAsDouble(split, to)),
                        fitted.length)
                .forEach(step -> edges.add(step.index()));
        var scales = new ArrayList<Scale>();
        for (int run = 0; run < peaks.size(); run++) {
            int found = Arrays.binarySearch(fitted, run), near = Math.max(0, found < 0 ? -found - 2 : found);
            int from = edges.headSet(near, true).last(),
                    to = Objects.requireNonNullElse(edges.higher(near), 0),
                    firstEnd = Objects.requireNonNullElse(edges.higher(0), 0);
            double reference = Math.exp(mean.applyAsDouble(0, firstEnd)),
                    scale = from == 0 ? 1 : Math.exp(mean.applyAsDouble(from, to)) / reference;
            var own = new Measurement(
                    peaks.get(run).value() / reference, peaks.get(run).error() / reference);
            // The error also covers what the run surely differs by from its period.
            double apart = Math.max(0, Math.pow(own.value() - scale, 2) - own.error() * own.error());
            double error = Math.sqrt(apart
                    + scale
                            * scale
                            * (variance.applyAsDouble(from, to)
                                    + (from == 0 ? 0 : variance.applyAsDouble(0, firstEnd))));
            scales.add(new Scale(new Measurement(scale, error), own));
        }
        return scales;
    }
}
