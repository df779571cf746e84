package org.gemtrack.tracking;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gemtrack.detector.Conditions;
import org.gemtrack.detector.Detector;
import org.gemtrack.fit.Result;
import org.gemtrack.fit.TrackFinder;
import org.gemtrack.shape.Line;
import org.gemtrack.sim.beamline.ParticleGun;
import org.gemtrack.sim.beamline.Rig;
import org.gemtrack.sim.beamline.Stack;
import org.gemtrack.stats.Vector2;
import org.gemtrack.tracking.TrackingRules.SearchMethod;

/** Six misplaced planes of known places, where a particle lights one pixel in each. */
final class Telescopes {
    private Telescopes() {}

    /** Takes the mean number of particles in an event, and of false hits in each of its layers. */
    static Stack of(double particles, double noise) {
        Stack stack = new Stack(6, 30, 1).misplace(0.2, 0.01).each(layer -> layer.hot = 0);
        stack.beam = new ParticleGun(particles, new Vector2(1.5, 1), Vector2.ZERO, 1e-3);
        stack.efficiency = 1;
        stack.cloud = 0;
        stack.noise = noise;
        return stack;
    }

    /** Returns the true detector, with the errors that its pixels give. */
    static Detector detector(Stack stack) {
        return stack.truth().map(sensor -> {
            double error = Math.hypot(sensor.resolution().u(), sensor.pitch().u() / Math.sqrt(12));
            return sensor.withErrors(new Vector2(error, error), sensor.scattering());
        });
    }

    static Tracker tracker(Stack stack, SearchMethod search, double mostWork, double falseTracks) {
        TrackFinder finder = TrackFinder.of(Line.FIT)
                .resolution(0.006)
                .minHits(4)
                .minLayers(4)
                .oneHitPerLayer(true);
        var rules = new TrackingRules(finder, search, true, 1000, mostWork, TrackingRules.TAILS, 8, falseTracks);
        return new Tracker(new Setup(new Conditions(detector(stack)), rules, null, null));
    }

    static Tracker tracker(Stack stack, SearchMethod search) {
        return tracker(stack, search, 20_000, 0.003);
    }

    static Result track(Tracker tracker, Rig.Shot shot) {
        return tracker.track(Stack.readout(shot.hits(), Stack.SPACE)).result();
    }

    /** Returns each particle's hits. */
    static Set<List<Integer>> truth(Rig.Shot shot) {
        return Set.copyOf(IntStream.range(0, shot.hits().size())
                .filter(hit -> shot.hits().get(hit).particle() != Rig.NOISE)
                .boxed()
                .collect(Collectors.groupingBy(hit -> shot.hits().get(hit).particle()))
                .values());
    }
}
