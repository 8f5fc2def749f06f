package harness

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
)

// A PeerRun is what a peer prints for each run.
type PeerRun struct {
	Loss    float64 `json:"loss"`
	Seconds float64 `json:"seconds"`
}

// MedianRun returns the median loss and the median time.
func MedianRun(runs []PeerRun) PeerRun {
	var losses, seconds []float64
	for _, run := range runs {
		losses = append(losses, run.Loss)
		seconds = append(seconds, run.Seconds)
	}
	return PeerRun{Median(losses), Median(seconds)}
}

// Answers runs a process, and returns the JSON values that it prints. There is at least one.
func Answers[T any](process *exec.Cmd) ([]T, error) {
	process.Stderr = os.Stderr
	output, err := process.Output()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", process.Path, err)
	}
	return Decode[T](output)
}

// Answer is Answers for a process that prints one value.
func Answer[T any](process *exec.Cmd) (answer T, err error) {
	answers, err := Answers[T](process)
	if err != nil {
		return answer, err
	}
	return answers[0], nil
}

// Decode returns the JSON values in a text. There is at least one.
func Decode[T any](text []byte) (values []T, err error) {
	decoder := json.NewDecoder(bytes.NewReader(text))
	for values == nil || decoder.More() {
		var value T
		if err := decoder.Decode(&value); err != nil {
			return nil, err
		}
		values = append(values, value)
	}
	return values, nil
}

// Python returns the process that runs a script's text. OpenBLAS chooses its own kernels there, as it does for its users.
func Python(python, script string, args ...string) *exec.Cmd {
	process := exec.Command(python, append([]string{"-c", script}, args...)...)
	process.Env = slices.DeleteFunc(os.Environ(), func(setting string) bool { return strings.HasPrefix(setting, "OPENBLAS_") })
	process.Stderr = os.Stderr
	return process
}

// RunPython gives a script the number of coordinates and more arguments, and the points on
// standard input as little-endian float64.
func RunPython(python, script string, points [][]float64, more ...string) (PeerRun, error) {
	input, err := binary.Append(nil, binary.LittleEndian, slices.Concat(points...))
	if err != nil {
		return PeerRun{}, err
	}
	process := Python(python, script, append([]string{strconv.Itoa(len(points[0]))}, more...)...)
	process.Stdin = bytes.NewReader(input)
	return Answer[PeerRun](process)
}
