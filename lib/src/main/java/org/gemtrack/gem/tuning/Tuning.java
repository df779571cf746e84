package org.gemtrack.gem.tuning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.gemtrack.gem.EventFit;
import org.gemtrack.gem.EventSolution;
import org.gemtrack.gem.Fitted;
import org.gemtrack.gem.Rules;
import org.gemtrack.gem.robust.RobustSearch;
import org.gemtrack.hits.Hits;
import org.gemtrack.stats.Digits;
import org.gemtrack.stats.Quantiles;

/**
 * Estimates the resolution and the fewest hits of a track from a sample. The resolution is, of a ladder of
 * values, the one at which the events are likeliest, polished until χ² is one a degree of freedom. Axes get values of
 * their own only where they clearly differ.
 */
public final class Tuning {
    /** The hits fitted at each rung. They only have to rank the rungs, and more cost time at every one. */
    private static final int LADDER_HITS = 2000;

    /** The hits of the early polishing, and of the tracks' sizes: neither needs the last round's precision. */
    private static final int ROUGH_HITS = 2 * LADDER_HITS;

    /** The hits of the last round. On tracks, so many give the resolution to about half a percent. */
    private static final int POLISH_HITS = 20_000;

    /** A new resolution changes which hits are on tracks, so polishing repeats. Each round costs a fit. */
    private static final int POLISH_ROUNDS = 3;

    /** Beyond this factor, the hits around tracks do not show where their Gaussian ends. */
    private static final double MOST_WIDENING = 1.8;

    /** The ratio between rungs. Less costs more fits, and more leaves polishing further to go. */
    private static final double RUNG = 2.5;

    /** The ladder's ends, in diagonals of an event. Noise-free hits get the finest, which single precision holds. */
    private static final double COARSEST = 1.0 / 16, FINEST = 1e-6;

    /** With no credible rung, take the one a third of the way down: coarser admits noise, and finer loses tracks. */
    private static final int FALLBACK_DIVISOR = 3;

    /** An exact track is believed at this many hits, or this share of an event. Less lets rows of pads pass. */
    private static final double CREDIBLE_HITS = 8, CREDIBLE_SHARE = 0.8;

    /** So few digits can be typed in again, for the same tracks. */
    private static final int DIGITS = 3;

    /** Any two hits lie on a line, so no estimate of the fewest hits is below this. */
    private static final int SHORTEST_TRACK = 3;

    /** Trials ask a track for a quarter of an event, up to six hits: more misses short tracks, and less admits noise. */
    private static final int TRIAL_TRACKS = 4, MOST_TRIAL_HITS = 6;

    /** A track needs over half of a typical one's hits, so that the two halves of one cannot both pass. */
    private static final double TYPICAL_SHARE = 0.5;

    /** The estimate stops here, since the test of significance rejects fakes and spares short tracks beside long ones. */
    private static final int MOST_REQUIRED_HITS = 4;

    /** Arrays are made this many times too large, to serve the next events. It trades only memory for time. */
    private static final int HEADROOM = 2;

    /** An axis is measured if its variance is known to this share. */
    private static final double MEASURED = 0.2;

    /** Axes differ clearly if their errors do by this ratio, and their variances by so many standard deviations. */
    private static final double LEAST_ERROR_RATIO = 1.4, LEAST_SIGMAS = 5;

    /** A round can widen an axis only as far as the hits that its tracks reach, and narrows it at most by this factor. */
    private static final int AXIS_ROUNDS = 4, MOST_NARROWING = 4;

    /** A layer's place is exact. Its error is taken as this share of the others', which is as good as none. */
    private static final double EXACT = 1.0 / 16;

    private final Rules given;
    private final PadGrid grid;
    private final TuningSample sample;
    private final double floor;

    public Tuning(Rules given, List<Hits> events) {
        this.given = given;
        sample = new TuningSample(events, given.clustering, POLISH_HITS);
        grid = new PadGrid(sample.events);
        floor = Math.max(FINEST * sample.diagonal(), grid.floor());
    }

    /** The tracks of some events at a resolution; and the one that their residuals show, with the log-likelihood there. */
    private record SampleFit(List<Fitted> tracks, double resolution, double evidence) {}

    /** Returns the rules with nothing left open. */
    public Rules complete() {
        Rules trial = given.copy(), tuned = given.copy();
        trial.published = false;
        trial.components = 0;
        trial.byBic = false;
        trial.minHits = given.minHits > 0
                ? given.minHits
                : Math.max(SHORTEST_TRACK, Math.min(MOST_TRIAL_HITS, sample.medianSize() / TRIAL_TRACKS));
        if (given.resolution.length == 0) {
            trial.resolution = new double[] {scanLadder(trial)};
            for (int round = 0; round < POLISH_ROUNDS; round++) {
                int hits = round == POLISH_ROUNDS - 1 ? POLISH_HITS : ROUGH_HITS;
                trial.resolution = new double[] {polish(trial, hits)};
            }
            splitAxes(trial);
            Arrays.setAll(trial.resolution, axis -> Digits.significant(trial.resolution[axis], DIGITS));
            tuned.resolution = trial.resolution;
        }
        tuned.minHits = given.minHits > 0 ? given.minHits : fewestHits(run(trial, ROUGH_HITS, fit -> {}).tracks);
        return tuned;
    }

    /** Gives each axis a resolution of its own, if they differ. */
    private void splitAxes(Rules trial) {
        int stack = grid.stack();
        for (int round = 0; round < AXIS_ROUNDS && sample.dimension() > 1; round++) {
            var errors = new AxisErrors(sample.dimension());
            fit(trial, round == AXIS_ROUNDS - 1 ? POLISH_HITS : ROUGH_HITS, (fit, solution) -> errors.add(fit));
            int[] measured = IntStream.range(0, sample.dimension())
                    .filter(axis -> axis != stack && errors.error(axis) < MEASURED)
                    .toArray();
            double[] variances = errors.variances(), sigmas = new double[variances.length];
            for (int axis : measured) {
                double least = axis == errors.along() ? floor : Math.max(floor, grid.floor(axis));
                sigmas[axis] = Math.max(
                        least,
                        trial.resolution(axis) * Math.sqrt(Math.max(variances[axis], Math.pow(MOST_NARROWING, -2))));
            }
            if (measured.length == 0
                    || (round == 0 && stack < 0 && !differ(measured, sigmas, errors, trial.resolution[0]))) {
                return;
            }
            double finest = Arrays.stream(measured)
                    .mapToDouble(axis -> sigmas[axis])
                    .min()
                    .orElseThrow();
            Arrays.setAll(sigmas, axis -> axis == stack ? EXACT * finest : sigmas[axis] > 0 ? sigmas[axis] : finest);
            trial.resolution = sigmas;
        }
    }

    private static boolean differ(int[] axes, double[] sigmas, AxisErrors errors, double unit) {
        return Arrays.stream(axes)
                .anyMatch(wide -> Arrays.stream(axes).anyMatch(narrow -> {
                    double high = Math.pow(sigmas[wide] / unit, 2), low = Math.pow(sigmas[narrow] / unit, 2);
                    return sigmas[wide] > LEAST_ERROR_RATIO * sigmas[narrow]
                            && high - low
                                    > LEAST_SIGMAS
                                            * Math.hypot(
                                                    high * errors.error(wide), Math.max(1, low) * errors.error(narrow));
                }));
    }

    /** Tries every rung, since whole events also pass for single wide tracks, and pad rows for thin ones. */
    private double scanLadder(Rules trial) {
        var rungs = new ArrayList<SampleFit>();
        for (double sigma = COARSEST * sample.diagonal(); rungs.isEmpty() || sigma * RUNG > floor; sigma /= RUNG) {
            trial.resolution = new double[] {Math.max(floor, sigma)};
            rungs.add(run(trial, LADDER_HITS, fit -> {}));
        }
        return rungs.stream()
                .filter(this::isCredible)
                .max(Comparator.comparingDouble(SampleFit::evidence))
                .orElse(rungs.get(rungs.size() / FALLBACK_DIVISOR))
                .resolution;
    }

    /** Among pads too few to show their pitch, a few always line up exactly. */
    private boolean isCredible(SampleFit rung) {
        double fewest = rung.resolution > RUNG * FINEST * sample.diagonal()
                ? 0
                : Math.min(CREDIBLE_HITS, CREDIBLE_SHARE * sample.medianSize());
        return rung.tracks.stream().anyMatch(track -> track.size() >= fewest);
    }

    private void fit(Rules rules, int hits, BiConsumer<EventFit, EventSolution> visitor) {
        EventFit fit = null;
        for (Hits event : sample.first(hits)) {
            fit = fit != null && fit.holds(event)
                    ? fit
                    : new EventFit(rules, event.dimension(), HEADROOM * event.size(), RobustSearch::new, null);
            visitor.accept(fit, fit.run(event));
        }
    }

    private double polish(Rules rules, int hits) {
        var profile = new RoadProfile();
        double shown = run(rules, hits, profile::add).resolution;
        return Math.max(
                shown,
                rules.resolution[0] * Math.min(MOST_WIDENING, profile.width().orElse(0)));
    }

    private SampleFit run(Rules rules, int hits, Consumer<EventFit> visitor) {
        var tracks = new ArrayList<Fitted>();
        var evidence = new DoubleSummaryStatistics();
        fit(rules, hits, (fit, solution) -> {
            tracks.addAll(solution.tracks());
            evidence.accept(fit.evidence());
            visitor.accept(fit);
        });
        double chi2 = tracks.stream()
                .filter(track -> track.ndf() > 0)
                .mapToDouble(Fitted::chi2)
                .sum();
        double ndf = tracks.stream().mapToInt(Fitted::ndf).sum();
        double excess = ndf > 0 ? Math.max(floor / rules.resolution[0], Math.sqrt(chi2 / ndf)) : 1;
        double gain = chi2 / 2 * (1 - 1 / (excess * excess)) - ndf * Math.log(excess);
        return new SampleFit(tracks, rules.resolution[0] * excess, evidence.getSum() + gain);
    }

    /** Returns the fewest hits of a track, where a typical one is that which the median hit is on. */
    private static int fewestHits(List<Fitted> tracks) {
        double median = tracks.isEmpty() ? 0 : Quantiles.weightedMedian(tracks, Fitted::size, Fitted::size);
        return Math.max(SHORTEST_TRACK, Math.min(MOST_REQUIRED_HITS, (int) (TYPICAL_SHARE * median) + 1));
    }
}
