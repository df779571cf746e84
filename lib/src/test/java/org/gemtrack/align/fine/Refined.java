package org.gemtrack.align.fine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gemtrack.detector.Conditions;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.GivenPlacement;
import org.gemtrack.detector.Placement;
import org.gemtrack.detector.Sensor;
import org.gemtrack.sim.beamline.Stack;
import org.gemtrack.stats.Vector2;
import org.gemtrack.tracking.Setup;
import org.gemtrack.tracking.TrackingRules;

/** Runs the fine alignment alone, from layers that are placed roughly. */
final class Refined {
    private Refined() {}

    /** Starts from the true frames, shifted by a pixel each way in turn, with errors that are too wide. */
    static Iteration of(Stack stack, int events) {
        Detector truth = stack.each(layer -> layer.hot = 0).truth();
        Detector start = truth.with(slot -> {
            Sensor sensor = truth.sensor(slot);
            double[] moved = stack.layers[slot].placement().parameters();
            moved[Placement.SHIFT_U] += slot % 2 == 0 ? 0.02 : -0.02;
            return sensor.at(
                            Placement.NOMINAL,
                            stack.layers[slot].placement().with(moved).plane(sensor.face()))
                    .withErrors(new Vector2(0.03, 0.03), 3e-4);
        });
        FineAlignment.Outcome outcome = new FineAlignment(
                        slot -> GivenPlacement.NONE, null, Collections.nCopies(truth.size(), new Vector2(1e-4, 1e-4)))
                .run(
                        Setup.forLearning(new Conditions(start), 4, TrackingRules.TAILS),
                        IntStream.range(0, truth.size()).boxed().collect(Collectors.toSet()),
                        stack.run(0, events));
        assertThat(outcome.settled()).isTrue();
        return outcome.last();
    }
}
