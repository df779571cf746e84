package org.gemtrack.hits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gemtrack.Fixtures.along;
import static org.gemtrack.Fixtures.join;
import static org.gemtrack.Fixtures.only;
import static org.gemtrack.Fixtures.point;
import static org.gemtrack.Fixtures.points;

import java.util.stream.IntStream;
import org.gemtrack.fit.Result;
import org.gemtrack.fit.TrackFinder;
import org.gemtrack.shape.Line;
import org.junit.jupiter.api.Test;

class ClusteringTest {
    @Test
    void aBarycentreIsWeightedByEnergy() {
        Hits hits = Hits.of(point(0, 1, 10), point(0, 2, 0)).withEnergies(point(1, 3, 5));
        Clusters clusters = Clustering.NONE.barycentres(4).apply(hits);
        assertThat(points(clusters.barycentres())).containsExactly(point(0.75, 1.5), point(10, 0));
        assertThat(clusters.hitsOf(0)).containsExactly(0, 1);
    }

    @Test
    void energiesThatAreNotPositiveStillGiveAPlace() {
        Hits hits = Hits.of(point(0, 1), point(0, 2)).withEnergies(point(-1, Double.NaN));
        assertThat(points(Clustering.NONE.barycentres(4).apply(hits).barycentres()))
                .containsExactly(point(0.5, 1));
    }

    @Test
    void layersAreNeverJoined() {
        Hits hits = Hits.of(point(0, 1), point(0, 1)).withLayers(new int[] {3, 4});
        assertThat(Clustering.NONE.barycentres(4).apply(hits).barycentres().size())
                .isEqualTo(2);
    }

    @Test
    void pixelsThatTouchAtACornerAreOneComponent() {
        Hits hits = Hits.of(point(0.1, 0.2, 0.3, 0.5, 0.6, Double.NaN), point(0.1, 0.2, 0.3, 0.3, 0.3, 0));
        Clusters left = Clustering.NONE.withoutStains(3, 0.1).apply(hits);
        assertThat(left.barycentres().size()).isEqualTo(3);
        assertThat(left.hitsOf(0, 1, 2)).containsExactly(0, 1, 2);
    }

    @Test
    void aTrackNamesTheOriginalHitsAndAStainIsNoise() {
        Hits stain = Hits.of(point(5, 5, 6), point(30, 31, 31));
        Hits thick = join(along(60, t -> point(59 * t, 0)), along(60, t -> point(59 * t, 1)));
        Result result = TrackFinder.of(Line.FIT)
                .resolution(1)
                .minHits(5)
                .clustering(Clustering.NONE.withoutStains(10, 1).barycentres(3))
                .find(join(stain, thick));
        assertThat(only(result).hits()).isEqualTo(IntStream.range(3, 123).toArray());
        assertThat(only(result).points()).isEqualTo(20);
        assertThat(result.noise()).isEqualTo(3);
    }
}
