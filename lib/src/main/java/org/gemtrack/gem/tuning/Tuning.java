package org.gemtrack.gem.tuning;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.gemtrack.gem.Event;
import org.gemtrack.gem.EventFit;
import org.gemtrack.gem.Fitted;
import org.gemtrack.gem.Rules;
import org.gemtrack.gem.robust.RobustSearch;
import org.gemtrack.hits.Hits;

/**
 * Estimates the resolution and the fewest hits of a track from a sample. The resolution is the same on every axis: of a
 * ladder of values, the one at which the events are likeliest, then polished until χ² is one a degree of freedom.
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

    /** The estimate stops here: more would reject more fakes, and the short tracks beside long ones. */
    private static final int MOST_REQUIRED_HITS = 10;

    /** Arrays are made this many times too large, to serve the next events. It trades only memory for time. */
    private static final int HEADROOM = 2;

    private final Rules given;
    private final TuningSample sample;
    private final double floor;

    public Tuning(Rules given, List<Hits> events) {
        this.given = given;
        sample = new TuningSample(events, given.clustering, POLISH_HITS);
        floor = Math.max(FINEST * sample.diagonal(), sample.pitch() / Math.sqrt(Event.SIDE_SQUARED_PER_VARIANCE));
    }

    /** The tracks of some events at a resolution; and the one that their residuals show, with the log-likelihood there. */
    private record Trial(List<Fitted> tracks, double resolution, double evidence) {}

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
            trial.resolution = new double[] {descend(trial)};
            for (int round = 0; round < POLISH_ROUNDS; round++) {
                int hits = round == POLISH_ROUNDS - 1 ? POLISH_HITS : ROUGH_HITS;
                trial.resolution = new double[] {run(trial, hits).resolution};
            }
            trial.resolution[0] = new BigDecimal(trial.resolution[0])
                    .round(new MathContext(DIGITS))
                    .doubleValue();
            tuned.resolution = trial.resolution;
        }
        tuned.minHits = given.minHits > 0 ? given.minHits : fewestHits(run(trial, ROUGH_HITS).tracks);
        return tuned;
    }

    /** Tries every rung, since whole events also pass for single wide tracks, and pad rows for thin ones. */
    private double descend(Rules trial) {
        var rungs = new ArrayList<Trial>();
        for (double sigma = COARSEST * sample.diagonal(); rungs.isEmpty() || sigma * RUNG > floor; sigma /= RUNG) {
            trial.resolution = new double[] {Math.max(floor, sigma)};
            rungs.add(run(trial, LADDER_HITS));
        }
        return rungs.stream()
                .filter(this::isCredible)
                .max(Comparator.comparingDouble(Trial::evidence))
                .orElse(rungs.get(rungs.size() / FALLBACK_DIVISOR))
                .resolution;
    }

    /** Among pads too few to show their pitch, a few always line up exactly. */
    private boolean isCredible(Trial rung) {
        double fewest = rung.resolution > RUNG * FINEST * sample.diagonal()
                ? 0
                : Math.min(CREDIBLE_HITS, CREDIBLE_SHARE * sample.medianSize());
        return rung.tracks.stream().anyMatch(track -> track.size() >= fewest);
    }

    private Trial run(Rules rules, int hits) {
        var tracks = new ArrayList<Fitted>();
        double evidence = 0;
        EventFit fit = null;
        for (Hits event : sample.first(hits)) {
            fit = fit != null && fit.holds(event)
                    ? fit
                    : new EventFit(rules, event.dimension(), HEADROOM * event.size(), RobustSearch::new, null);
            tracks.addAll(fit.run(event).tracks());
            evidence += fit.evidence();
        }
        double chi2 = tracks.stream()
                .filter(track -> track.ndf() > 0)
                .mapToDouble(Fitted::chi2)
                .sum();
        double ndf = tracks.stream().mapToInt(Fitted::ndf).sum();
        double excess = ndf > 0 ? Math.max(floor / rules.resolution[0], Math.sqrt(chi2 / ndf)) : 1;
        double gain = chi2 / 2 * (1 - 1 / (excess * excess)) - ndf * Math.log(excess);
        return new Trial(tracks, rules.resolution[0] * excess, evidence + gain);
    }

    /** Returns the fewest hits of a track, where a typical one is that which the median hit is on. */
    private static int fewestHits(List<Fitted> tracks) {
        int[] sizes = tracks.stream().mapToInt(Fitted::size).sorted().toArray();
        int left = Arrays.stream(sizes).sum() / 2, median = 0;
        for (int t = 0; t < sizes.length && left >= 0; t++) {
            median = sizes[t];
            left -= median;
        }
        return Math.max(SHORTEST_TRACK, Math.min(MOST_REQUIRED_HITS, (int) (TYPICAL_SHARE * median) + 1));
    }
}
