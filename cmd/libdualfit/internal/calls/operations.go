package calls

import (
	"context"

	"github.com/dualfit/dualfit"
	"github.com/dualfit/dualfit/internal/machine/team"
	"github.com/dualfit/dualfit/internal/show/report"
)

// An operation answers a request by filling in the call's reply.
type operation func(ctx context.Context, r *request, c *call) error

var operations = map[string]operation{
	"solve":       onData(solve),
	"verify":      onData(verify),
	"assign":      onData(assign),
	"silhouettes": onData(silhouettes),
	"distances":   onData(distances),
	"release":     onData(release),
	"problem":     keepProblem,
	"show":        show,
	"load":        load,
}

// onData makes an operation of work that needs the request's data.
func onData(work func(ctx context.Context, r *request, d *data, out *reply) error) operation {
	return func(ctx context.Context, r *request, c *call) error {
		d, err := r.data()
		if err != nil {
			return err
		}
		return work(ctx, r, d, &c.reply)
	}
}

func keepProblem(_ context.Context, r *request, c *call) error {
	d, err := r.data()
	if err == nil {
		c.data = d
	}
	return err
}

func release(_ context.Context, _ *request, d *data, _ *reply) error {
	d.Problem.Release()
	return nil
}

func solve(ctx context.Context, r *request, d *data, out *reply) error {
	out.Input = d.description()
	result, err := solveWithProof(ctx, r, d, out)
	if err != nil {
		return err
	}
	served, err := d.distancesToCenters(r.Options, result)
	if err != nil {
		return err
	}
	result.Centroids = d.CentroidsInUnits(result.Centroids, r.Options.Fixed)
	out.setResult(*result)
	out.addFloats("distances", served, len(served))
	return nil
}

// distancesToCenters returns each client's distance to its centre, or +Inf if it has none.
// With them a result can be shown after its data has gone.
func (d *data) distancesToCenters(options dualfit.Options, result *dualfit.Result) ([]float64, error) {
	q, problem, centers := options.Question(), d.Problem, result.Centers
	if result.Centroids != nil {
		var err error
		if problem, err = problem.ToCentroids(result.Centroids); err != nil {
			return nil, err
		}
		centers = indicesBelow(len(result.Centroids))
	}
	served := make([]float64, len(result.Labels))
	// An interrupted solve has a result too, so this does not heed the call's context.
	err := forEachClient(context.Background(), options.Threads, len(served), 512, func(client int) {
		served[client] = report.DistanceToCenter(problem, &q, client, centers, result.Labels[client])
	})
	return served, err
}

func indicesBelow(count int) []int {
	indices := make([]int, count)
	for at := range indices {
		indices[at] = at
	}
	return indices
}

// forEachClient shares the clients among the cores, in parts of some size.
func forEachClient(ctx context.Context, threads, clients, partSize int, visit func(client int)) error {
	workers := team.New(ctx, threads)
	defer workers.Close()
	err := workers.Try(team.Parts(clients, partSize), func(_, part int) error {
		from, to := team.Part(clients, partSize, part)
		for client := from; client < to; client++ {
			visit(client)
		}
		return nil
	})
	if err != nil {
		return ctx.Err()
	}
	return nil
}

func verify(ctx context.Context, r *request, d *data, _ *reply) error {
	r.Result.Centroids = d.CentroidsAsSolved(r.Result.Centroids)
	return verifyWithProof(ctx, r, d.Problem)
}

func assign(ctx context.Context, r *request, d *data, out *reply) error {
	labels, err := dualfit.Assign(ctx, d.Problem, r.Options, r.Result.Centers)
	out.addInts("labels", labels)
	return err
}

func silhouettes(ctx context.Context, r *request, d *data, out *reply) error {
	means, err := dualfit.Silhouettes(ctx, d.Problem, r.Options, copiedRows[int](r.arrays["labels"])...)
	out.addFloats("silhouettes", means, len(means))
	return err
}

func distances(ctx context.Context, r *request, d *data, out *reply) error {
	clients, candidates := d.Problem.Dims()
	if err := checkRoom("distances", 2*8*float64(clients)*float64(candidates)); err != nil { // the host takes a copy
		return err
	}
	cells := make([]float64, clients*candidates)
	out.addFloats("distances", cells, clients, candidates)
	return forEachClient(ctx, r.Options.Threads, clients, 1+1024/candidates, func(client int) {
		for candidate := range candidates {
			cells[client*candidates+candidate] = d.Problem.Distance(client, candidate)
		}
	})
}
