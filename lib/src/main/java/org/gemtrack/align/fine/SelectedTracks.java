package org.gemtrack.align.fine;

import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.gemtrack.detector.Detector;
import org.gemtrack.stats.Quantiles;
import org.gemtrack.stats.Vector2;
import org.gemtrack.trackfit.Smoother;
import org.gemtrack.trackfit.TrackState;
import org.hipparchus.distribution.continuous.ChiSquaredDistribution;

/** The tracks that are good enough to learn from, and the beam that they make. */
final class SelectedTracks {
    /** The share of good tracks that the cut on χ² takes with the outliers. */
    private static final double TRIMMED = 0.001;

    /** A run with fewer tracks has no direction of its own. */
    private static final int SHORT_RUN = 20;

    /** Slopes are taken to vary only as far as they exceed this many times their errors' variance. */
    private static final double CAUTION = 1.5;

    /** A track with its slopes, and their variances. */
    record Selected(ClusteredEvents.Found track, int run, double chi2, int ndf, Vector2 slopes, Vector2 variances) {}

    final List<Selected> members;
    /** The factor on their variances that covers the tracks which were lost among chance lines. */
    final double widening;

    /** The true variance of slopes within a run, and that over all runs. */
    final Vector2 withinRuns, overall;

    final Vector2 slopeErrors;
    private final Vector2 meanSlopes;

    private final SortedMap<Integer, Vector2> directions = new TreeMap<>();
    private final Vector2 ofShortRuns;

    SelectedTracks(List<ClusteredEvents.Found> tracks, ClusteredEvents events, Detector detector) {
        // Chance makes short tracks.
        int fewest = ClusteredEvents.typical(tracks) - 1;
        var smoother = new Smoother(detector, 1);
        List<Selected> all = tracks.stream()
                .filter(track -> track.clusters().length >= fewest)
                .map(track -> member(track, events.runs().get(track.index()), smoother))
                .toList();
        Optional<Chi2Core> core = detector.hasStrips() && all.stream().allMatch(m -> m.ndf == 2)
                ? Chi2Core.of(all.stream().mapToDouble(Selected::chi2).toArray())
                : Optional.empty();
        members = trimmed(all, core.map(Chi2Core::cut).orElse(Double.POSITIVE_INFINITY));
        widening = core.map(Chi2Core::widening).orElse(1.0);
        members.stream().collect(Collectors.groupingBy(Selected::run)).forEach((run, ofRun) -> {
            if (ofRun.size() >= SHORT_RUN) {
                directions.put(run, mean(ofRun, Selected::slopes));
            }
        });
        ofShortRuns = mean(
                members.stream().filter(m -> !directions.containsKey(m.run)).toList(), Selected::slopes);
        meanSlopes = mean(members, Selected::slopes);
        Vector2 noise = mean(members, Selected::variances);
        slopeErrors = new Vector2(Math.sqrt(noise.u()), Math.sqrt(noise.v()));
        Vector2 seen =
                mean(members, m -> squares(m.slopes.minus(direction(m.run)))).minus(noise.times(CAUTION));
        withinRuns = new Vector2(Math.max(0, seen.u()), Math.max(0, seen.v()));
        overall = withinRuns.plus(mean(members, m -> squares(direction(m.run).minus(meanSlopes))));
    }

    private static Selected member(ClusteredEvents.Found track, int run, Smoother smoother) {
        smoother.fit(track.event(), track.clusters(), track.clusters().length);
        TrackState fit = smoother.atMiddle();
        var slopes = new Vector2(smoother.ray.slopeU + fit.slopeU, smoother.ray.slopeV + fit.slopeV);
        int ndf = track.event().freedom(track.clusters(), track.clusters().length);
        return new Selected(track, run, fit.chi2, ndf, slopes, new Vector2(fit.slopeUU, fit.slopeVV));
    }

    /** Cuts on χ². While the errors are still too small, the cut widens with the median track's χ². */
    private static List<Selected> trimmed(List<Selected> all, double core) {

        var medians = new double[1 + all.stream().mapToInt(Selected::ndf).max().orElse(0)];
        var cuts = new double[medians.length];
        all.stream().mapToInt(Selected::ndf).distinct().forEach(ndf -> {
            var chi2 = new ChiSquaredDistribution(ndf);
            medians[ndf] = chi2.inverseCumulativeProbability(0.5);
            cuts[ndf] = chi2.inverseCumulativeProbability(1 - TRIMMED);
        });
        double scale = Math.max(1, Quantiles.median(all.stream().mapToDouble(m -> m.chi2 / medians[m.ndf])));
        return all.stream()
                .filter(m -> m.chi2 < Math.min(core, scale * cuts[m.ndf]))
                .toList();
    }

    /** Returns the mean slopes of a run's tracks. */
    Vector2 direction(int run) {
        return directions.getOrDefault(run, ofShortRuns);
    }

    /** Returns those of the first run that is not short. */
    Vector2 firstDirection() {
        return directions.isEmpty() ? meanSlopes : direction(directions.firstKey());
    }

    private static Vector2 mean(List<Selected> some, Function<Selected, Vector2> value) {
        return some.stream().map(value).reduce(Vector2.ZERO, Vector2::plus).times(1.0 / Math.max(1, some.size()));
    }

    private static Vector2 squares(Vector2 p) {
        return new Vector2(p.u() * p.u(), p.v() * p.v());
    }
}
