package org.gemtrack.gem.tuning;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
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
    private static final int LADDER_HITS = 2000, POLISH_HITS = 20_000, POLISH_ROUNDS = 3;
    private static final double RUNG = 2.5;

    /** The ladder's ends, in diagonals of an event. Noise-free hits get the finest, which single precision holds. */
    private static final double COARSEST = 1.0 / 16, FINEST = 1e-6;

    private final Rules given;
    private final TuningSample sample;
    private final double floor;

    public Tuning(Rules given, List<Hits> events) {
        this.given = given;
        sample = new TuningSample(events, given.clustering, POLISH_HITS);
        floor = Math.max(FINEST * sample.diagonal(), sample.pitch() / Math.sqrt(12));
    }

    /** The tracks of some events at a resolution; and the one that their residuals show, with the log-likelihood there. */
    private record Trial(List<Fitted> tracks, double resolution, double evidence) {}

    /** Returns the rules with nothing left open. */
    public Rules complete() {
        Rules trial = given.copy(), tuned = given.copy();
        trial.published = false;
        trial.components = 0;
        trial.byBic = false;
        trial.minHits = given.minHits > 0 ? given.minHits : Math.max(3, Math.min(6, sample.medianSize() / 4));
        if (given.resolution.length == 0) {

            trial.resolution = new double[] {descend(trial)};
            for (int round = 0; round < POLISH_ROUNDS; round++) {
                trial.resolution =
                        new double[] {run(trial, round == POLISH_ROUNDS - 1 ? POLISH_HITS : 2 * LADDER_HITS).resolution
                        };
            }
            // Three digits can be typed in again, for the same tracks.
            trial.resolution[0] = new BigDecimal(trial.resolution[0])
                    .round(new MathContext(3))
                    .doubleValue();
            tuned.resolution = trial.resolution;
        }
        tuned.minHits = given.minHits > 0 ? given.minHits : fewestHits(run(trial, 2 * LADDER_HITS).tracks);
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
                .orElse(rungs.get(rungs.size() / 3))
                .resolution;
    }

    /** Among pads too few to show their pitch, a few always line up exactly. */
    private boolean isCredible(Trial rung) {
        double fewest =
                rung.resolution > RUNG * FINEST * sample.diagonal() ? 0 : Math.min(8, 0.8 * sample.medianSize());
        return rung.tracks.stream().anyMatch(track -> track.size() >= fewest);
    }

    private Trial run(Rules rules, int hits) {
        var tracks = new ArrayList<Fitted>();
        double evidence = 0;
        EventFit fit = null;
        for (Hits event : sample.first(hits)) {
            fit = fit != null && fit.holds(event)
                    ? fit
                    : new EventFit(rules, event.dimension(), 2 * event.size(), RobustSearch::new, null);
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

    /** Returns just over half the size of the track that the median hit is on, from 3 to 10. */
    private static int fewestHits(List<Fitted> tracks) {
        int[] sizes = tracks.stream().mapToInt(Fitted::size).sorted().toArray();
        int left = Arrays.stream(sizes).sum() / 2, median = 0;
        for (int t = 0; t < sizes.length && left >= 0; t++) {
            median = sizes[t];
            left -= median;
        }
        return Math.max(3, Math.min(10, median / 2 + 1));
    }
}
