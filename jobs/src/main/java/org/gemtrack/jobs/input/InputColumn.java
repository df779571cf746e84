package org.gemtrack.jobs.input;

import java.io.Serializable;

/**
 * A column that an input offers.
 *
 * @param name its name, with dots for a field of a struct
 * @param description its type, in the file's own terms
 * @param index its place in the file; negative for a value that a folder's name gives
 */
record InputColumn(String name, Type type, boolean list, String description, int index) implements Serializable {
    /** What a value is read as. */
    enum Type {
        INTEGER,
        /** 64 bits without a sign. */
        UNSIGNED,
        REAL,
        BOOLEAN,
        TEXT,
        /** Never has a value. */
        NULL,
        UNREADABLE;

        boolean isNumber() {
            return this == INTEGER || this == UNSIGNED || this == REAL;
        }
    }

    String show() {
        return name + " (" + (list ? "list of " : "") + description + ")";
    }
}
