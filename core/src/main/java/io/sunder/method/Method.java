package io.sunder.method;

import java.util.List;

/** A way to separate that users pick by name. */
public interface Method {
    /** Returns the name, as in {@code --method NAME}. */
    String name();

    /** Returns one line on what the method is for. */
    String summary();

    /** Returns all the settings that the method reads; any other is refused. */
    List<Setting<?>> settings();
}
