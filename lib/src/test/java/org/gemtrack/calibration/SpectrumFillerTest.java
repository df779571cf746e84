package org.gemtrack.calibration;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.gemtrack.detector.Detector;
import org.gemtrack.event.Key;
import org.gemtrack.event.Pad;
import org.gemtrack.event.Readout;
import org.gemtrack.hits.Hits;
import org.gemtrack.mip.PathCorrection;
import org.gemtrack.mip.Spectrum;
import org.gemtrack.sim.beamline.Stack;
import org.gemtrack.tracking.Setup;
import org.gemtrack.tracking.Tracker;
import org.gemtrack.tracking.TrackingRules;
import org.gemtrack.tracking.TrackingRules.SearchMethod;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SpectrumFillerTest {
    private static final int LAYERS = 6;
    private static final double GAP = 15, MIP = 70;
    private static final Pad CROSSED = new Pad(0, 1), STRAY = new Pad(0, 2);

    /** Returns each layer's spectra of one particle, and of a stray hit in the first layer. Signals grow as the path. */
    private static List<LayerSpectra> fill(double slope, double maxAngle) {
        Detector detector = Stack.pads(LAYERS, 1)
                .misplace(0, 0)
                .each(layer -> {
                    layer.hot = 0;
                    layer.blur = 1.5;
                })
                .truth();
        Setup setup = Stack.setup(detector, SearchMethod.LAYERS, TrackingRules.TAILS);
        int[] layers = IntStream.rangeClosed(0, LAYERS).map(hit -> hit % LAYERS).toArray();
        double[] z = Arrays.stream(layers).mapToDouble(layer -> GAP * layer).toArray();
        double[] x = Arrays.stream(z).map(depth -> slope * depth - 37.5).toArray();
        double[] y = new double[z.length], energies = new double[z.length];
        var pads = new long[z.length];
        Arrays.fill(y, 2.5);
        Arrays.fill(energies, MIP * Math.hypot(1, slope));
        Arrays.fill(pads, CROSSED.id());
        y[LAYERS] = 62.5;
        pads[LAYERS] = STRAY.id();
        Hits hits = Hits.of(x, y, z).withLayers(layers).withEnergies(energies);

        var rules = new SpectrumFiller.Rules(PathCorrection.COSINE, 0.08, 0.32, 4, 0, maxAngle, 0, 0, 0);
        var filler = new SpectrumFiller(rules, setup, layer -> OptionalDouble.empty(), true);
        filler.add(new Tracker(setup).track(new Readout(Key.NONE, Key.NONE, hits, null, pads, energies, null)));
        return filler.spectra();
    }

    private static Tally.Contents contents(LayerSpectra layer, Pad pad) {
        return LayerSpectra.tally(layer.pads(), pad).contents();
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 1.0 / 3, 1})
    void aChannelsSpectrumIsThatOfNormalIncidenceAtAnyAngle(double slope) {
        assertThat(fill(slope, 60)).hasSize(LAYERS).allSatisfy(layer -> {
            assertThat(contents(layer, CROSSED).spectrum().bins()).containsExactly(Spectrum.bin(MIP));
            assertThat(layer.raw()).hasSize(1).allSatisfy((angle, raw) -> {
                assertThat(Math.atan(slope)).isBetween(angle.low(), angle.high());
                assertThat(raw.spectrum().bins()).containsExactly(Spectrum.bin(MIP * Math.hypot(1, slope)));
            });
        });
    }

    @Test
    void aHitOnNoTrackIsAStrayAndEntersNoSpectrum() {
        assertThat(fill(0, 60))
                .filteredOn(layer -> layer.layer().number() == 0)
                .singleElement()
                .satisfies(layer -> {
                    assertThat(contents(layer, STRAY).strays()).isOne();
                    assertThat(contents(layer, STRAY).spectrum().entries()).isZero();
                    assertThat(contents(layer, CROSSED).strays()).isZero();
                });
    }

    @Test
    void aTrackBeyondTheLargestAngleIsCountedButEntersNoSpectrum() {
        assertThat(fill(1, 40)).hasSize(LAYERS).allSatisfy(layer -> {
            assertThat(contents(layer, CROSSED).onTracks()).isOne();
            assertThat(contents(layer, CROSSED).spectrum().entries()).isZero();
        });
    }
}
