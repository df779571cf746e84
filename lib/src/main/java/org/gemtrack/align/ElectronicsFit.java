package org.gemtrack.align;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gemtrack.align.fine.ClusteredEvents;
import org.gemtrack.cluster.ClusterSignal;
import org.gemtrack.cluster.LayerClusters;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Electronics;
import org.gemtrack.detector.Sensor;
import org.gemtrack.event.Readout;
import org.gemtrack.hits.Hits;
import org.gemtrack.stats.Quantiles;
import org.gemtrack.stats.Vector2;
import org.gemtrack.tracking.TrackingRules;
import org.hipparchus.stat.regression.SimpleRegression;

/** Learns from tracks each sensor's delay, time walk and time resolution, and how the charges of a layer's two sides compare. */
final class ElectronicsFit {
    private static final int ROUNDS = 12, FEWEST = 50;

    /** Residuals beyond so many errors are other particles'. */
    private static final double OUTLIER = 5;

    /** A walk must be so many times its error. */
    private static final double SURE = 4;

    /** Where the other layers' errors hide one's own, that is taken as this share of its residuals' variance. */
    private static final double HIDDEN = 0.05;

    /** Charges tell which x goes with which y if their ratio is narrower by this factor than that of unrelated ones. */
    private static final double TELLING = 0.6;

    private final Detector detector;

    /** By track and slot: the time of its cluster as it was clustered, or NaN, and the inverse of its signal. */
    private final List<double[]> times = new ArrayList<>(), inverses = new ArrayList<>();

    private final double[] delays, walks, variances;

    /** Returns each sensor's. What the description gives is kept. */
    static Map<Integer, Electronics> of(Detector detector, AlignmentSample sample, int fewest) {
        boolean timed = sample.readouts.stream().anyMatch(event -> event.times() != null),
                charged = detector.hasStrips() && sample.readouts.get(0).hits().hasEnergies();
        if (!timed && !charged) {
            return detector.description().electronics();
        }
        Detector all =
                detector.as(sensor -> sensor.role() == Sensor.Role.UNDER_TEST ? Sensor.Role.TRACKING : sensor.role());
        List<ClusteredEvents.Found> tracks =
                sample.events.tracks(all, TrackingRules.TAILS, fewest, 4 * SearchRules.enough(all));
        var fit = new ElectronicsFit(all, timed ? tracks : List.of());
        var learned = new TreeMap<Integer, Electronics>();
        for (int slot = 0; slot < all.size(); slot++) {
            Electronics given =
                    detector.description().electronics(all.sensor(slot).layer());
            Vector2 ratio = given.chargeRatio().v() > 0 || !charged
                    ? given.chargeRatio()
                    : chargeRatio(slot, tracks, sample.readouts);
            learned.put(
                    all.sensor(slot).layer(),
                    Double.isNaN(fit.variances[slot])
                            ? new Electronics(given.delay(), given.walk(), given.timeResolution(), ratio)
                            : new Electronics(
                                    or(given.delay(), fit.delays[slot]),
                                    or(given.walk(), fit.walks[slot]),
                                    or(
                                            given.timeResolution(),
                                            fit.variances[slot] > 0 ? Math.sqrt(fit.variances[slot]) : Double.NaN),
                                    ratio));
        }
        return learned;
    }

    private static double or(double given, double learned) {
        return Double.isNaN(given) ? learned : given;
    }

    private ElectronicsFit(Detector detector, List<ClusteredEvents.Found> tracks) {
        this.detector = detector;
        for (ClusteredEvents.Found track : tracks) {
            LayerClusters clusters = track.event().clusters;
            double[] time = unknown(), inverse = new double[detector.size()];
            for (int cluster : track.clusters()) {
                time[clusters.slot(cluster)] = clusters.time(cluster);
                inverse[clusters.slot(cluster)] =
                        clusters.timeSignal(cluster) > 0 ? 1 / clusters.timeSignal(cluster) : 0;
            }
            times.add(time);
            inverses.add(inverse);
        }
        delays = new double[detector.size()];
        walks = new double[detector.size()];
        variances = unknown();
        start();
        for (int round = 0; round < ROUNDS; round++) {
            IntStream.range(0, delays.length)
                    .filter(slot -> variances[slot] > 0)
                    .forEach(this::improve);
        }
        // Only differences can be seen. Unless some delay is given, the earliest layer has none.
        double earliest = IntStream.range(0, delays.length)
                        .anyMatch(slot -> !Double.isNaN(given(slot).delay()))
                ? 0
                : IntStream.range(0, delays.length)
                        .filter(slot -> variances[slot] >= 0)
                        .mapToDouble(slot -> delays[slot])
                        .min()
                        .orElse(0);
        Arrays.setAll(delays, slot -> delays[slot] - earliest);
    }

    private Electronics given(int slot) {
        return detector.description().electronics(detector.sensor(slot).layer());
    }

    private double[] unknown() {
        return DoubleStream.generate(() -> Double.NaN).limit(detector.size()).toArray();
    }

    /** Starts from the median differences to one layer, which is one whose delay is given if there is any. */
    private void start() {
        int anchor = Collections.max(
                IntStream.range(0, delays.length).boxed().toList(),
                Comparator.comparing((Integer slot) -> !Double.isNaN(given(slot).delay()))
                        .thenComparingLong(slot -> times.stream()
                                .filter(time -> !Double.isNaN(time[slot]))
                                .count()));
        for (int each = 0; each < delays.length; each++) {
            int slot = each;
            double[] differences = times.stream()
                    .mapToDouble(time -> time[slot] - time[anchor])
                    .filter(Double::isFinite)
                    .sorted()
                    .toArray();
            delays[slot] = Double.isNaN(given(slot).delay()) ? Quantiles.of(differences, 0.5) : 0;
            variances[slot] = differences.length < FEWEST ? Double.NaN : Math.pow(width(differences), 2);
        }
        double widest = Arrays.stream(variances).filter(Double::isFinite).max().orElse(0);
        // Where no layer jitters, as with a bunch counter, the medians are final and no resolution can be seen.
        Arrays.setAll(variances, slot -> variances[slot] == 0 ? widest : variances[slot]);
    }

    /** Fits one layer to the others' weighted mean. */
    private void improve(int slot) {
        var line = new SimpleRegression();
        DoubleSummaryStatistics others = new DoubleSummaryStatistics(),
                xs = new DoubleSummaryStatistics(),
                ys = new DoubleSummaryStatistics();
        for (int track = 0; track < times.size(); track++) {
            double weights = 0, sum = 0;
            for (int other = 0; other < delays.length; other++) {
                double term = other == slot ? Double.NaN : corrected(track, other) / variances[other];
                weights += Double.isNaN(term) ? 0 : 1 / variances[other];
                sum += Double.isNaN(term) ? 0 : term;
            }
            double residual = corrected(track, slot) - sum / weights;
            if (residual * residual < OUTLIER * OUTLIER * (variances[slot] + 1 / weights)) {
                line.addData(inverses.get(track)[slot], residual);
                others.accept(1 / weights);
                xs.accept(inverses.get(track)[slot]);
                ys.accept(residual);
            }
        }
        if (line.getN() >= FEWEST) {
            boolean walking = Double.isNaN(given(slot).walk())
                    && (walks[slot] != 0
                            ? line.getXSumSquares() > 0
                            : Math.abs(line.getSlope()) > SURE * line.getSlopeStdErr());
            double total = (walking ? line.getSumSquaredErrors() : line.getTotalSumSquares()) / line.getN();
            walks[slot] += walking ? line.getSlope() : 0;
            delays[slot] += Double.isNaN(given(slot).delay())
                    ? ys.getAverage() - (walking ? line.getSlope() * xs.getAverage() : 0)
                    : 0;
            variances[slot] = total > 0
                    ? Math.max(HIDDEN * total, (variances[slot] + total - others.getAverage()) / 2)
                    : variances[slot];
        }
    }

    private double corrected(int track, int slot) {
        return times.get(track)[slot] - delays[slot] - walks[slot] * inverses.get(track)[slot];
    }

    /** Only events of one track are sure to be paired rightly. */
    private static Vector2 chargeRatio(int slot, List<ClusteredEvents.Found> tracks, List<Readout> events) {
        DoubleStream.Builder ratios = DoubleStream.builder(), charges = DoubleStream.builder();
        for (ClusteredEvents.Found track : tracks) {
            LayerClusters clusters = track.event().clusters;
            if (clusters.count(slot) == 1 && Arrays.binarySearch(track.clusters(), clusters.start(slot)) >= 0) {
                Hits hits = events.get(track.index()).hits();
                ratios.add(ClusterSignal.logRatio(hits, track.event(), clusters.start(slot), track.clusters()));
                charges.add(Math.log(ClusterSignal.of(hits, track.event(), clusters.start(slot))
                        .charge()));
            }
        }
        double[] own = ratios.build().filter(Double::isFinite).sorted().toArray(),
                unrelated = charges.build().filter(Double::isFinite).sorted().toArray();
        return own.length >= FEWEST && width(own) > 0 && width(own) < TELLING * Math.sqrt(2) * width(unrelated)
                ? new Vector2(Quantiles.of(own, 0.5), width(own))
                : Electronics.UNKNOWN.chargeRatio();
    }

    /** Returns the sigma of the Gaussian that has the same central 90%. */
    private static double width(double[] ascending) {
        return (Quantiles.of(ascending, 0.95) - Quantiles.of(ascending, 0.05)) / 3.29;
    }
}
