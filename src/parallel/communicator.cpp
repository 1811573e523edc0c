#include "parallel/communicator.hpp"

#include <new>
#include <string>

#include "overwave/error.hpp"

namespace overwave {

Communicator::Communicator(MPI_Comm handle) : handle_(handle) {
  MPI_Comm_rank(handle_, &rank_);
  MPI_Comm_size(handle_, &size_);
}

void Communicator::barrier() const { MPI_Barrier(handle_); }

double Communicator::max(double value) const {
  max(&value, 1);
  return value;
}

double Communicator::sum(double value) const {
  sum(&value, 1);
  return value;
}

void Communicator::max(double* values, int count) const {
  if (size_ > 1) MPI_Allreduce(MPI_IN_PLACE, values, count, MPI_DOUBLE, MPI_MAX, handle_);
}

void Communicator::sum(double* values, int count) const {
  if (size_ > 1) MPI_Allreduce(MPI_IN_PLACE, values, count, MPI_DOUBLE, MPI_SUM, handle_);
}

void Communicator::broadcast(void* bytes, int count, int root) const {
  MPI_Bcast(bytes, count, MPI_BYTE, root, handle_);
}

int Communicator::ranks_on_node(int group) const {
  MPI_Comm node = MPI_COMM_NULL;
  MPI_Comm_split_type(handle_, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
  MPI_Comm alike = MPI_COMM_NULL;
  MPI_Comm_split(node, group, 0, &alike);
  int count = 1;
  MPI_Comm_size(alike, &count);
  MPI_Comm_free(&alike);
  MPI_Comm_free(&node);
  return count;
}

std::vector<std::vector<double>> Communicator::all_to_all(
    const std::vector<std::vector<double>>& outgoing) const {
  std::vector<int> sent(size_);
  std::vector<int> received(size_);
  for (int rank = 0; rank < size_; ++rank) sent[rank] = static_cast<int>(outgoing[rank].size());
  MPI_Alltoall(sent.data(), 1, MPI_INT, received.data(), 1, MPI_INT, handle_);

  std::vector<std::vector<double>> incoming(size_);
  std::vector<MPI_Request> requests;
  for (int rank = 0; rank < size_; ++rank) {
    incoming[rank].resize(received[rank]);
    if (received[rank] > 0) {
      MPI_Irecv(incoming[rank].data(), received[rank], MPI_DOUBLE, rank, 0, handle_,
                &requests.emplace_back());
    }
    if (sent[rank] > 0) {
      MPI_Isend(outgoing[rank].data(), sent[rank], MPI_DOUBLE, rank, 0, handle_,
                &requests.emplace_back());
    }
  }
  MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
  return incoming;
}

void Communicator::together(const std::function<void()>& work) const {
  // The first character tells the kind of error.
  std::string failure;
  try {
    work();
  } catch (const InputError& error) {
    failure = std::string("i") + error.what();
  } catch (const std::bad_alloc&) {
    failure = "rout of memory\n  Raise domain.spacing, or run on more nodes.";
  } catch (const std::exception& error) {
    failure = std::string("r") + error.what();
  }
  const int failed = size_ - static_cast<int>(max(failure.empty() ? 0 : size_ - rank_));
  if (failed == size_) return;
  int length = static_cast<int>(failure.size());
  broadcast(&length, sizeof length, failed);
  failure.resize(length);
  broadcast(failure.data(), length, failed);
  if (failure[0] == 'i') throw InputError("", failure.substr(1), "");
  throw RunError("", failure.substr(1), "");
}

}  // namespace overwave
