package main

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strconv"
)

// runPython gives a script the number of coordinates and more arguments, and the points on
// standard input as little-endian float64.
func runPython(python, script string, points [][]float64, more ...string) (answer peerRun, err error) {
	input, err := binary.Append(nil, binary.LittleEndian, slices.Concat(points...))
	if err != nil {
		return answer, err
	}
	command := exec.Command(python, append([]string{"-c", script, strconv.Itoa(len(points[0]))}, more...)...)
	command.Stdin = bytes.NewReader(input)
	command.Stderr = os.Stderr
	output, err := command.Output()
	if err != nil {
		return answer, fmt.Errorf("%s: %w", python, err)
	}
	err = json.Unmarshal(output, &answer)
	return answer, err
}
