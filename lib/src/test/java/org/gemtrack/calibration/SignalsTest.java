package org.gemtrack.calibration;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SignalsTest {
    private static Optional<Signals.Fault> fault(DoubleUnaryOperator readout) {
        var signals = new Signals();
        IntStream.range(0, 100)
                .mapToDouble(k -> readout.applyAsDouble(50 + k))
                .forEach(signal -> signals.add(signal, signal));
        return signals.fault();
    }

    @Test
    void eachFaultOfAReadoutIsNamed() {
        assertThat(fault(signal -> signal)).isEmpty();
        assertThat(fault(signal -> 1)).contains(Signals.Fault.BINARY);
        assertThat(fault(signal -> -signal)).contains(Signals.Fault.NEGATIVE);
        assertThat(fault(signal -> Math.min(signal, 130))).contains(Signals.Fault.CLIPPED);
        assertThat(fault(signal -> Math.min(signal, 80))).contains(Signals.Fault.MOSTLY_CLIPPED);
    }
}
