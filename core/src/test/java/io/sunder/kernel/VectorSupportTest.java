package io.sunder.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VectorSupportTest {
    private static final Map<String, String> USUAL = Map.of(
            "MaxVectorSize",
            "32",
            "UseCompiler",
            "true",
            "TieredCompilation",
            "true",
            "TieredStopAtLevel",
            "4",
            "UseFMA",
            "true");

    @Test
    void anOrdinaryJvmHasNoObstacle() {
        assertThat(VectorSupport.obstacle(name -> USUAL.getOrDefault(name, ""))).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "UseFMA, false, fused multiply-add",
        "UseCompiler, false, optimising compiler",
        "TieredStopAtLevel, 3, optimising compiler",
        "CompilationMode, quick-only, optimising compiler",
        "MaxVectorSize, '', optimising compiler",
        "UseJVMCICompiler, true, compiler does not",
        "EnableVectorSupport, false, compiler does not"
    })
    void eachObstacleIsNamed(String flag, String value, String words) {
        assertThat(VectorSupport.obstacle(name -> name.equals(flag) ? value : USUAL.getOrDefault(name, "")))
                .get()
                .asString()
                .contains(words);
    }
}
