package io.sunder.web;

import java.io.IOException;
import java.util.List;

/**
 * A step that waits for the user's word. It holds the step itself, so nothing done since can change what is agreed to.
 *
 * @param verb on the button that agrees
 * @param declined frees what the step holds; it must take no lock
 */
record Question(String text, List<String> details, String verb, Step agreed, Runnable declined) {
    @FunctionalInterface
    interface Step {
        void take() throws IOException;
    }

    Question(String text, List<String> details, String verb, Step agreed) {
        this(text, details, verb, agreed, () -> {});
    }
}
