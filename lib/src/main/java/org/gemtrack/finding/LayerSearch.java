package org.gemtrack.finding;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.gemtrack.detector.Beam;
import org.gemtrack.detector.Detector;
import org.gemtrack.gem.Work;
import org.gemtrack.hits.Hits;
import org.gemtrack.measurement.Measurements;
import org.gemtrack.propagation.Navigator;
import org.gemtrack.propagation.TrackState;
import org.gemtrack.stats.Chance;
import org.gemtrack.stats.Vector2;
import org.gemtrack.trackfit.CachedSmoother;
import org.gemtrack.trackfit.ExpectedWidths;
import org.gemtrack.trackfit.KalmanGain;
import org.gemtrack.trackfit.KalmanSmoother;
import org.gemtrack.trackfit.LinearTrack;
import org.gemtrack.trackfit.MomentumSpectrum;
import org.gemtrack.trackfit.Trajectory;

/**
 * Finds the tracks of an event that have at most one cluster in each sensor. For one thread.
 *
 * <ol>
 *   <li>The {@link Seeder} and the {@link CombinatorialKalmanFilter} propose candidates, in passes. The first asks for the
 *       beam's direction and for no hole, and what it takes leaves few clusters for the looser ones.
 *   <li>The {@link AmbiguitySolver} admits those that earn their place.
 *   <li>The {@link MultiTrackMixture} settles the clusters that are contested, and {@link ViewPairing} which x goes with which y.
 *   <li>Tracks that chance explains are dropped.
 * </ol>
 */
public final class LayerSearch {
    /** Before the last pass, a track must have a softness and a χ² that one in so many has. Others may be two particles' halves. */
    private static final double UNUSUAL = 200;

    /** In a beam whose slopes differ by less, all tracks have nearly the same errors. */
    private static final double NARROW = 0.1;

    private final Detector detector;
    private final FindingRules rules;
    private final int[] tracking;
    private final FreeClusters free;
    private final CombinatorialKalmanFilter filter;
    private final KalmanSmoother smoother;
    private final CachedSmoother cached;
    private final MomentumSpectrum spectrum;
    private final TrackLikelihood likelihood;
    private final ViewPairing pairing;
    /** Where each round of passes expects tracks, as a branch that has no cluster yet. */
    private final List<Branch> aims = new ArrayList<>();

    private final double[] tails;
    private final Work work = new Work();

    /**
     * A track that was found.
     *
     * @param ambiguous whether its x could as well go with another track's y
     */
    public record Found(Trajectory trajectory, double significance, boolean ambiguous) {}

    /** Takes what is told how many clusters a long search has tried. */
    public LayerSearch(Detector detector, FindingRules rules, IntConsumer progress) {
        this.detector = detector;
        this.rules = rules;
        work.listener = progress;
        tracking = detector.tracking();

        smoother = new KalmanSmoother(detector);
        cached = new CachedSmoother(smoother);
        spectrum = new MomentumSpectrum(detector.beam().spread());
        likelihood = new TrackLikelihood(detector);
        free = new FreeClusters(detector);
        filter = new CombinatorialKalmanFilter(new Navigator(detector), free, likelihood, rules.tails(), work);
        pairing = new ViewPairing(detector, smoother);
        if (detector.beam().hasDirection()) {
            aims.add(aim(detector.beam().slopes(), detector.beam().divergence()));
        }
        aims.add(aim(Vector2.ZERO, Beam.ANY_DIRECTION));
        List<Vector2> usual = ExpectedWidths.ofLocalResiduals(detector),
                widest = ExpectedWidths.ofLocalResiduals(detector, rules.tails());
        tails = IntStream.range(0, detector.size())
                .mapToDouble(slot -> Math.max(
                        1, Math.pow(widest.get(slot).u() / usual.get(slot).u(), 2)))
                .toArray();
    }

    private Branch aim(Vector2 slopes, Vector2 divergence) {
        Vector2 middle = detector.middle();
        var state = new TrackState().set(middle.u(), middle.v(), slopes.u(), slopes.v(), 0);
        Vector2 widths = detector.axes().across() == 1 ? new Vector2(divergence.u(), 0) : divergence;
        KalmanGain prior = KalmanGain.prior(LinearTrack.VAGUE * detector.breadth(), widths);
        return Branch.start(new HitPattern(prior, widths.length() < NARROW ? state : null), state);
    }

    /** Tells whether the last event reached the bound on work, so that it may have more tracks than were found. */
    public boolean wasCutShort() {
        return work.isSpent();
    }

    /** Takes an event's hits for their energies, and returns its tracks, the likeliest first. */
    public List<Found> find(Hits hits, Measurements event) {
        free.load(event.clusters);
        work.start(event.clusters.inLayers(), rules.mostWork());
        if (free.lit() < rules.fewest()) {
            return List.of();
        }
        likelihood.load(event);
        var solver = new AmbiguitySolver(event, free, likelihood, rules.fewest());
        for (int k = 0; k < aims.size(); k++) {
            search(event, aims.get(k), k == aims.size() - 1, solver);
        }
        List<Trajectory> tracks = solver.admitted();
        new MultiTrackMixture(event, tracks, rules, likelihood, smoother, tracking, tails).settle();
        tracks.removeIf(track -> !rules.allow(track, detector.axes()));
        return significant(event, tracks, pairing.decide(hits, event, tracks));
    }

    /** Allows for no hole, and then for 1, 2, 4 and so on. A pass that finds tracks is repeated on what they leave. */
    private void search(Measurements event, Branch aim, boolean isLastAim, AmbiguitySolver solver) {
        for (int holes = 0; free.lit() >= rules.fewest() && !work.isSpent(); ) {
            int least = Math.max(rules.fewest(), free.lit() - holes);
            boolean loosest = least == rules.fewest(), last = loosest && isLastAim;
            // Short tracks in any direction take most of the work in a crowded event, where none could be told from
            // chance.
            if (isLastAim
                    && holes > 0
                    && free.total() >= Chance.FEWEST_JUDGED
                    && likelihood.bestSignificance(Math.max(least, free.lit() - holes / 2 - 1), free, rules.fewest())
                            < -Math.log10(rules.falseTracks())) {
                return;
            }
            filter.begin(least);
            var candidates = new ArrayList<Trajectory>();
            for (Branch branch : Seeder.candidates(event, filter, aim)) {
                Trajectory track = cached.fit(event, branch.clusters(), branch.state());
                if (rules.allow(track, detector.axes())
                        && (last || (isUsual(track) && !pairing.mayBeGhost(event, track)))) {
                    candidates.add(track);
                }
            }
            if (solver.admit(candidates, last ? Double.NEGATIVE_INFINITY : 0)) {
                solver.dropGhosts();
                work.reach(solver.admitted().size());
            } else if (loosest) {
                return;
            } else {
                holes = Math.max(1, 2 * holes);
            }
        }
    }

    private boolean isUsual(Trajectory track) {
        return spectrum.probability(track.step()) > 1 / UNUSUAL
                && track.chi2() < track.ndf() + 2 * Math.log(UNUSUAL) + Math.sqrt(2.0 * track.ndf());
    }

    /** Starts with every cluster as noise. A track that stands out of it takes its clusters away, which may let another. */
    private List<Found> significant(Measurements event, List<Trajectory> tracks, BitSet ambiguous) {
        double least = event.clusters.inLayers() < Chance.FEWEST_JUDGED
                ? Double.NEGATIVE_INFINITY
                : -Math.log10(rules.falseTracks());
        free.load(event.clusters);
        var found = new ArrayList<Found>(tracks.size());
        for (int before = -1; found.size() > before && found.size() < tracks.size(); ) {
            before = found.size();
            for (int t = 0; t < tracks.size(); t++) {
                Trajectory track = tracks.get(t);
                if (free.claims(track.clusters()[0]) == 0) {
                    double significance =
                            likelihood.significance(event, track, slot -> free.in(slot) - 1, rules.fewest());
                    if (significance >= least) {
                        found.add(new Found(track, significance, ambiguous.get(t)));
                        free.claim(track);
                    }
                }
            }
        }
        return found;
    }
}
