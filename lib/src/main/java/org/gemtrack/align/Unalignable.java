package org.gemtrack.align;

/** Says why a sample cannot be aligned, and what was seen in it. */
public final class Unalignable extends RuntimeException {

    Unalignable(String message) {
        super(message);
    }
}
