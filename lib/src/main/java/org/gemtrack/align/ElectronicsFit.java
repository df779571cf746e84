package org.gemtrack.align;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gemtrack.cluster.ClusterSignal;
import org.gemtrack.cluster.LayerClusters;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Electronics;
import org.gemtrack.event.Readout;
import org.gemtrack.stats.Digits;
import org.gemtrack.stats.FalseAlarm;
import org.gemtrack.stats.Quantiles;
import org.gemtrack.stats.Vector2;
import org.gemtrack.trackfit.Trajectory;
import org.gemtrack.tracking.Setup;
import org.gemtrack.tracking.TrackedEvent;
import org.gemtrack.tracking.Tracker;
import org.hipparchus.stat.regression.SimpleRegression;

/** Learns from tracks each sensor's delay, time walk and time resolution, and how the charges of a layer's two sides compare. */
final class ElectronicsFit {
    private static final int ROUNDS = 12, FEWEST = 50;

    /** Residuals beyond so many errors are other particles'. */
    private static final double OUTLIER = 5;

    /** Where the other layers' errors hide one's own, that is taken as this share of its residuals' variance. */
    private static final double HIDDEN = 0.05;

    /** Charges tell which x goes with which y if their ratio is narrower by this factor than that of unrelated ones. */
    private static final double TELLING = 0.6;

    private final Detector detector;

    /** By track and slot: the time of its cluster as it was clustered, or NaN, and the inverse of its signal. */
    private final List<double[]> times = new ArrayList<>(), inverses = new ArrayList<>();

    private final double[] delays, walks, variances;

    /** By two slots: the variance of the difference of their times. It is infinite if that is not known, or if they tick as one. */
    private final double[][] apart;

    /** Returns the setup's detector with them. What its sensors already have is kept. */
    static Detector applyTo(Setup setup, List<Readout> sample) {
        Detector detector = setup.detector();
        boolean timed = sample.get(0).times() != null;
        boolean paired = sample.get(0).hits().hasEnergies()
                && detector.sensors().stream().anyMatch(sensor -> sensor.id().axis() == 1);
        if (!timed && !paired) {
            return detector;
        }
        List<TrackedEvent> events = Tracker.trackFirst(setup, sample, 4 * AlignmentSample.enough(detector));
        var fit = new ElectronicsFit(detector, timed ? events : List.of());
        return detector.with(slot -> {
            Electronics given = fit.given(slot);
            double resolution =
                    fit.variances[slot] > 0 && fit.isSeparable(slot) ? Math.sqrt(fit.variances[slot]) : Double.NaN;
            boolean seen = !Double.isNaN(fit.variances[slot]);
            return detector.sensor(slot)
                    .with(new Electronics(
                            or(given.delay(), seen ? fit.delays[slot] : Double.NaN, 9),
                            or(given.walk(), seen ? fit.walks[slot] : Double.NaN, 4),
                            or(given.timeResolution(), resolution, 4),
                            given.chargeRatio().v() > 0 || !paired ? given.chargeRatio() : chargeRatio(slot, events)));
        });
    }

    private static double or(double given, double learned, int digits) {
        return Double.isNaN(given) ? Digits.significant(learned, digits) : given;
    }

    private ElectronicsFit(Detector detector, List<TrackedEvent> events) {
        this.detector = detector;
        events.forEach(event -> event.trajectories().forEach(track -> add(event.clusters(), track)));
        delays = new double[detector.size()];
        walks = new double[detector.size()];
        variances = unknown();
        apart = IntStream.range(0, delays.length)
                .mapToObj(one -> IntStream.range(0, delays.length)
                        .mapToDouble(other -> Math.pow(Quantiles.width(differences(one, other)), 2))
                        .map(variance -> variance > 0 ? variance : Double.POSITIVE_INFINITY)
                        .toArray())
                .toArray(double[][]::new);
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

    private void add(LayerClusters clusters, Trajectory track) {
        double[] time = unknown(), inverse = new double[detector.size()];
        for (int cluster : track.clusters()) {
            time[clusters.slot(cluster)] = clusters.time(cluster);
            inverse[clusters.slot(cluster)] = clusters.timeSignal(cluster) > 0 ? 1 / clusters.timeSignal(cluster) : 0;
        }
        times.add(time);
        inverses.add(inverse);
    }

    private Electronics given(int slot) {
        return detector.sensor(slot).electronics();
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
        for (int slot = 0; slot < delays.length; slot++) {
            double[] differences = differences(slot, anchor);
            delays[slot] = Double.isNaN(given(slot).delay()) ? Quantiles.of(differences, 0.5) : 0;
            // No layer is worse than its difference to any other. Slow layers share their frames, and would seem the
            // best together.
            double least = given(slot).timeResolution() > 0
                    ? Math.pow(given(slot).timeResolution(), 2)
                    : Arrays.stream(apart[slot]).min().orElseThrow() / 2;
            // Where no layer jitters, as with a bunch counter, the medians are final and no resolution can be seen.
            variances[slot] = differences.length == 0 ? Double.NaN : Double.isInfinite(least) ? 0 : least;
        }
    }

    /** Returns them ascending; none unless they are enough. */
    private double[] differences(int slot, int other) {
        double[] all = times.stream()
                .mapToDouble(time -> time[slot] - time[other])
                .filter(Double::isFinite)
                .sorted()
                .toArray();
        return all.length < FEWEST ? new double[0] : all;
    }

    /** Two clocks show only the sum of their variances. It takes a known one to part them, or a third that is not far worse. */
    private boolean isSeparable(int slot) {
        List<Integer> nearest = IntStream.range(0, delays.length)
                .boxed()
                .sorted(Comparator.comparingDouble(other -> apart[slot][other]))
                .toList();
        double sum = apart[slot][nearest.get(0)], error = Math.sqrt(sum * apart[slot][nearest.get(1)] / times.size());
        return given(nearest.get(0)).timeResolution() > 0 || OUTLIER * error < sum;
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
                            : Math.abs(line.getSlope()) > FalseAlarm.sigmas(delays.length) * line.getSlopeStdErr());
            double total = (walking ? line.getSumSquaredErrors() : line.getTotalSumSquares()) / line.getN();
            walks[slot] += walking ? line.getSlope() : 0;
            delays[slot] += Double.isNaN(given(slot).delay())
                    ? ys.getAverage() - (walking ? line.getSlope() * xs.getAverage() : 0)
                    : 0;
            variances[slot] = total > 0 && Double.isNaN(given(slot).timeResolution())
                    ? Math.max(HIDDEN * total, (variances[slot] + total - others.getAverage()) / 2)
                    : variances[slot];
        }
    }

    private double corrected(int track, int slot) {
        return times.get(track)[slot] - delays[slot] - walks[slot] * inverses.get(track)[slot];
    }

    /** Only events of one track are sure to be paired rightly. */
    private static Vector2 chargeRatio(int slot, List<TrackedEvent> events) {
        DoubleStream.Builder ratios = DoubleStream.builder(), charges = DoubleStream.builder();
        for (TrackedEvent event : events) {
            int cluster = event.clusters().start(slot);
            event.trajectories()
                    .filter(track -> event.clusters().count(slot) == 1 && track.clusterIn(event.clusters(), slot) >= 0)
                    .forEach(track -> {
                        ratios.add(ClusterSignal.logRatio(
                                event.readout().hits(), event.detector(), event.clusters(), cluster, track.clusters()));
                        charges.add(Math.log(event.signal(cluster).charge()));
                    });
        }
        double[] own = ratios.build().filter(Double::isFinite).sorted().toArray();
        double width = Quantiles.width(own),
                unrelated =
                        Math.sqrt(2)
                                * Quantiles.width(charges.build()
                                        .filter(Double::isFinite)
                                        .sorted()
                                        .toArray());
        return own.length >= FEWEST && width > 0 && width < TELLING * unrelated
                ? new Vector2(Quantiles.of(own, 0.5), width).map(value -> Digits.significant(value, 3))
                : Vector2.UNKNOWN;
    }
}
