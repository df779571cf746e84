package org.gemtrack.fit;

/** How tracks are searched for. */
public enum Method {
    /** With a noise component, widths from the resolution, tracks of finite extent, and shapes that compete. */
    ROBUST,
    /** MFit and UFit as published: free widths, a scale criterion, and no notion of noise. */
    PAPER
}
