package org.gemtrack.propagation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.gemtrack.detector.Face;
import org.gemtrack.detector.Mounting;
import org.gemtrack.detector.Placement;
import org.gemtrack.geometry.Outline;
import org.gemtrack.geometry.Plane;
import org.gemtrack.stats.Vector2;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PropagatorTest {
    private static final Plane TILTED = new Placement(
                    Vector2.ZERO, Mounting.NOMINAL, 0.3, new Vector2(0.5, -0.4), new Vector2(2, -1), 0)
            .plane(new Face(70, Vector2.ZERO, Vector2.ZERO, new Outline(Vector2.ZERO, Vector2.ZERO)));
    private static final TrackState TRACK = new TrackState().set(3, -4, 0.4, -0.25, 0);

    private static Intersection cross(TrackState state) {
        var propagator = new Propagator(20);
        var at = new Intersection();
        propagator.aim(state);
        propagator.cross(TILTED, 0, at);
        return at;
    }

    @Test
    void theCrossingLiesOnBothTheTrackAndThePlane() {
        Intersection at = cross(TRACK);
        assertThat(TILTED.w(at.x, at.y)).isCloseTo(at.depth, within(1e-12));
        assertThat(TILTED.u(at.x, at.y)).isCloseTo(3 + 0.4 * (at.depth - 20), within(1e-12));
        assertThat(TILTED.v(at.x, at.y)).isCloseTo(-4 - 0.25 * (at.depth - 20), within(1e-12));
    }

    @ParameterizedTest
    @CsvSource({"1, 0, 0, 0", "0, 1, 0, 0", "0, 0, 1, 0", "0, 0, 0, 1"})
    void derivativesAreThoseOfSmallSteps(double u, double v, double slopeU, double slopeV) {
        TrackState step = new TrackState().set(u, v, slopeU, slopeV, 0);
        Intersection at = cross(TRACK),
                after = cross(new TrackState().set(TRACK).add(1e-6, step)),
                before = cross(new TrackState().set(TRACK).add(-1e-6, step));
        assertThat(at.xBy.dot(step)).isCloseTo((after.x - before.x) / 2e-6, within(1e-6));
        assertThat(at.yBy.dot(step)).isCloseTo((after.y - before.y) / 2e-6, within(1e-6));
    }
}
