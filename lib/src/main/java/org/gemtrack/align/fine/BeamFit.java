package org.gemtrack.align.fine;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.gemtrack.detector.Beam;
import org.gemtrack.event.Key;
import org.gemtrack.stats.Quantiles;
import org.gemtrack.stats.Vector2;
import org.gemtrack.trackfit.KalmanSmoother;
import org.gemtrack.trackfit.Trajectory;
import org.gemtrack.tracking.Setup;
import org.gemtrack.tracking.TrackedEvent;
import org.gemtrack.tracking.TrackingRules;

/**
 * What a sample's tracks say of the beam, run by run and as a whole. The detector's scattering is then that of the usual
 * particle of all runs, and each run's softness is counted from that.
 */
public final class BeamFit {
    /** Runs with fewer tracks share one beam. */
    private static final int LONG_RUN = 200;

    /** The search allows for the softness of this share of the tracks, up to some limit. */
    private static final double COVERED = 0.995, WIDEST_TAILS = 24;

    /** The factor by which all runs together scatter more than the detector says. */
    public final double softness;

    /** With their softness counted from that. There are none by run unless the runs are several. */
    private final Beam usual;

    private final Map<Key, Beam> byRun = new TreeMap<>();
    private final double tails;

    /** Those of the first long run, or else of all. */
    final Vector2 firstSlopes;

    /** With their softness counted from the detector's own scattering. */
    final List<WeightedTrack> tracks;

    /** Takes some events, and the setup that they were tracked with. */
    public BeamFit(Setup setup, List<TrackedEvent> events) {
        // Chance makes short tracks.
        double fewest = Quantiles.median(
                        events.stream().flatMap(TrackedEvent::trajectories).mapToDouble(Trajectory::size))
                - 1;
        Map<Key, Long> sizes = events.stream()
                .collect(Collectors.groupingBy(
                        event -> event.readout().run(),
                        Collectors.summingLong(event -> event.tracks().size())));
        Map<Key, List<TrackedEvent>> runs = events.stream()
                .collect(Collectors.groupingBy(
                        event -> sizes.getOrDefault(event.readout().run(), 0L) < LONG_RUN
                                ? Key.NONE
                                : event.readout().run(),
                        TreeMap::new,
                        Collectors.toList()));
        var fits = new TreeMap<Key, RunFit>();
        runs.forEach((run, own) -> {
            List<RunFit.Candidate> candidates =
                    candidates(setup, own, setup.conditions().beam(run), fewest);
            if (!candidates.isEmpty()) {
                fits.put(run, new RunFit(candidates, setup.conditions().beam(run), setup.detector()));
            }
        });
        tracks = fits.values().stream().flatMap(fit -> fit.tracks.stream()).toList();
        softness = Math.exp(mean(beam -> Math.log(beam.softness())));
        Vector2 slopes = Vector2.of(axis -> mean(beam -> beam.slopes().at(axis)));
        double spread = Math.sqrt(mean(beam -> squares(beam.spread(), Math.log(beam.softness() / softness))));
        usual = setup.detector()
                .beam()
                .scattering(1, spread < RunFit.LEAST_SPREAD ? 0 : spread)
                .towards(
                        slopes,
                        Vector2.of(axis -> Math.sqrt(mean(beam -> squares(
                                beam.divergence().at(axis), beam.slopes().at(axis) - slopes.at(axis))))));
        fits.forEach((run, fit) -> {
            if (fits.size() > 1 && !run.hasNull()) {
                byRun.put(run, fit.beam.scattering(fit.beam.softness() / softness, fit.beam.spread()));
            }
        });
        firstSlopes = byRun.values().stream().findFirst().orElse(usual).slopes();
        double softest = Quantiles.of(
                tracks.stream()
                        .filter(track -> track.weight() > 0.5)
                        .mapToDouble(track -> track.softness() / track.beam().softness()),
                COVERED);
        tails = softest > TrackingRules.TAILS ? Math.min(WIDEST_TAILS, Math.rint(softest)) : TrackingRules.TAILS;
    }

    private static List<RunFit.Candidate> candidates(Setup setup, List<TrackedEvent> events, Beam beam, double fewest) {
        ThreadLocal<KalmanSmoother> smoother = ThreadLocal.withInitial(() -> new KalmanSmoother(setup.detector()));
        return events.parallelStream()
                .flatMap(event -> event.trajectories()
                        .filter(track -> track.size() >= fewest)
                        .map(track -> RunFit.Candidate.of(
                                smoother.get(),
                                event.measurements(),
                                track,
                                beam.softness(),
                                setup.rules().tails())))
                .toList();
    }

    private static double squares(double one, double other) {
        return one * one + other * other;
    }

    /** Returns the mean over all tracks of a figure of their runs' beams. */
    private double mean(ToDoubleFunction<Beam> figure) {
        return tracks.stream()
                .mapToDouble(track -> figure.applyAsDouble(track.beam()))
                .filter(Double::isFinite)
                .average()
                .orElse(0);
    }

    /** Returns a setup with these beams and tails. */
    public Setup applyTo(Setup setup) {
        Beam own = setup.detector().beam();
        var runs = new TreeMap<>(byRun);
        runs.replaceAll((run, beam) -> beam.at(own.momentum()));
        return setup.with(setup.conditions()
                        .with(setup.detector().with(usual.at(own.momentum())))
                        .withBeams(runs))
                .with(setup.rules().with(tails));
    }

    /** Returns the number of tracks that are no chance. */
    public int realTracks() {
        return (int)
                Math.rint(tracks.stream().mapToDouble(WeightedTrack::weight).sum());
    }
}
