package io.sunder.method;

import java.util.List;

/** The methods for known filters. */
public final class Methods {
    private static final List<FilterMethod> ALL = List.of(new Auto(), new WidebandLasso());

    private Methods() {}

    /** Returns the methods in the order that users see them, the default first. */
    public static List<FilterMethod> all() {
        return ALL;
    }
}
