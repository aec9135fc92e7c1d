package io.sunder.separate;

/** Where separation starts. */
public final class Separators {
    private Separators() {}
}
