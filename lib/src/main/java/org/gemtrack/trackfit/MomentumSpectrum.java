package org.gemtrack.trackfit;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * How much more or less than their run's usual particle others scatter. Without a field, that factor is all that a
 * momentum does, and it is called a track's softness. It is taken in steps, and is log-normal with a tail of slow particles.
 */
public final class MomentumSpectrum {
    /** The steps are factors of √2, from an eighth of the usual scattering to 32 times. */
    public static final int STIFFEST = -6, SOFTEST = 10;

    public static final double LOG_STEP = Math.log(2) / 2;

    /** Every beam has about this share of decay products and hard scatters, whose number falls as their kinks grow. */
    private static final double TAIL = 0.02;

    private static final double[] SOFTNESS = IntStream.rangeClosed(STIFFEST, SOFTEST)
            .mapToDouble(step -> Math.exp(LOG_STEP * step))
            .toArray();

    private final double[] probabilities, logs;

    /** Takes the width of the softness's logarithm. NaN counts as none. */
    public MomentumSpectrum(double spread) {
        double[] core = normalised(
                step -> spread > 0 ? Math.exp(-Math.pow(LOG_STEP * step / spread, 2) / 2) : step == 0 ? 1 : 0);
        double[] tail = normalised(step -> step > 0 ? 1 / softness(step) : 0);
        probabilities = normalised(step -> (1 - TAIL) * core[step - STIFFEST] + TAIL * tail[step - STIFFEST]);
        logs = Arrays.stream(probabilities).map(Math::log).toArray();
    }

    private static double[] normalised(IntToDoubleFunction ofStep) {
        double[] values =
                IntStream.rangeClosed(STIFFEST, SOFTEST).mapToDouble(ofStep).toArray();
        double sum = Arrays.stream(values).sum();
        return Arrays.stream(values).map(value -> value / sum).toArray();
    }

    public static double softness(int step) {
        return SOFTNESS[step - STIFFEST];
    }

    public double probability(int step) {
        return step < STIFFEST || step > SOFTEST ? 0 : probabilities[step - STIFFEST];
    }

    public double logProbability(int step) {
        return step < STIFFEST || step > SOFTEST ? Double.NEGATIVE_INFINITY : logs[step - STIFFEST];
    }
}
