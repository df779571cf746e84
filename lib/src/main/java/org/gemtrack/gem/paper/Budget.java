package org.gemtrack.gem.paper;

import org.gemtrack.gem.Rules;

/** The caps on one event's search, which could otherwise add shapes without end. */
final class Budget {
    int gemCalls;

    /** Whether a request was refused. */
    boolean exhausted;

    private final Rules rules;

    Budget(Rules rules) {
        this.rules = rules;
    }

    /** Asks to go on to mixtures of this size, at the cost of so many calls of GEM. */
    boolean grants(int size, int calls) {
        exhausted = size > Math.min(rules.maxTracks, rules.maxPaperTracks) || gemCalls + calls > rules.maxGemCalls;
        return !exhausted;
    }

    void runGem(PlainMixture mixture) {
        gemCalls++;
        mixture.fit(rules.maxIterations);
    }
}
