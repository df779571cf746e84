package org.gemtrack.example;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.gemtrack.Fixtures.parameter;

import java.util.List;
import org.gemtrack.fit.Method;
import org.gemtrack.fit.Track;
import org.gemtrack.fit.TrackFinder;
import org.gemtrack.shape.Curve;
import org.gemtrack.shape.Geometry;
import org.gemtrack.shape.Line;
import org.gemtrack.shape.Model;
import org.gemtrack.shape.Points;
import org.gemtrack.shape.Shape;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FullShapeTest {
    @ParameterizedTest
    @CsvSource({"ROBUST, parabola", "PAPER, published"})
    void aShapeThatOverridesEveryReleasedMethodWorks(Method method, String label) {
        var finder = TrackFinder.of(Line.FIT, new Full("parabola"))
                .method(method)
                .resolution(0.1)
                .minHits(8);
        List<Track> tracks = finder.find(ParabolaTest.CROSSED).tracks();
        assertThat(tracks).extracting(Track::shape).containsExactly(label, "line");
        assertThat(tracks.get(0).geometry().point(0)).isCloseTo(30, within(0.1));
        assertThat(parameter(tracks.get(0), "c")).isCloseTo(0.02, within(2e-4));
    }

    private record Full(String label) implements Shape {
        @Override
        public boolean suits(int dimension) {
            return dimension == 2;
        }

        @Override
        public Shape published() {
            return new Full("published");
        }

        @Override
        public Model model(Points points) {
            var arithmetic = new Parabola();
            return new Curve() {
                private double[] p = {};

                @Override
                public int parameters() {
                    return 3;
                }

                @Override
                public int codimension() {
                    return 1;
                }

                @Override
                public boolean fit(int[] hits, double[] weights, int count) {
                    p = arithmetic.fit(points, hits, weights, count).orElse(new double[0]);
                    return p.length > 0;
                }

                @Override
                public double distanceSquared(int hit) {
                    return arithmetic.distanceSquared(p, points, hit);
                }

                @Override
                public double position(int hit) {
                    return points.scaled(0, hit);
                }

                @Override
                public double volume() {
                    return Math.sqrt(2 * Math.PI);
                }

                @Override
                public boolean converged() {
                    return true;
                }

                @Override
                public Geometry measure(int[] hits, int count) {
                    double x = -p[1] / (2 * p[2]);
                    return Geometry.at(x, p[0] + p[1] * x / 2).with("c", p[2], Double.POSITIVE_INFINITY);
                }
            };
        }
    }
}
