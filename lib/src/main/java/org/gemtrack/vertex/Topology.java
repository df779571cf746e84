package org.gemtrack.vertex;

/** What an event's particles make together. */
public enum Topology {
    NONE,
    /** One particle, such as a Compton electron. */
    SINGLE,
    /** Two particles from one interaction. */
    PAIR,
    /** Three particles from one interaction. */
    TRIPLET,
    /** More particles, or some that share no interaction. */
    MULTIPLE
}
