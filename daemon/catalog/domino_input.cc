#include "daemon/catalog/domino_input.h"

#include <algorithm>
#include <vector>

#include "daemon/catalog/graph_input.h"
#include "entropy/status_macros.h"

namespace readonce::catalog {
namespace {

using models::Board;

std::string CellText(const Board& board, int32_t cell) {
  return absl::StrCat("row ", cell / board.columns, ", column ",
                      cell % board.columns, " (counting from 0)");
}

absl::Status NoTiling(const auto&... reason) {
  return Invalid("region", "`region` has no tiling: ", reason...);
}

// Each domino covers a black cell and a white one, so each connected part of
// the region needs as many of one as of the other.
absl::Status CheckColours(const Board& board) {
  const int64_t total = std::ranges::count(board.inside, 1);
  if (total == 0)
    return Invalid("region", "`region` has no cell; mark its cells with 1");
  std::vector<bool> is_seen(board.cells());
  for (int32_t start = 0; start < board.cells(); ++start) {
    if (board.inside[start] == 0 || is_seen[start]) continue;
    is_seen[start] = true;
    int64_t size = 0;
    int64_t black = 0;
    for (std::vector<int32_t> stack = {start}; !stack.empty(); ++size) {
      const int32_t cell = stack.back();
      stack.pop_back();
      black += board.IsBlack(cell) ? 1 : 0;
      for (const int32_t other : board.Around(cell)) {
        if (other == Board::kNone || is_seen[other]) continue;
        is_seen[other] = true;
        stack.push_back(other);
      }
    }
    const std::string part =
        size == total ? "it" : "its part at " + CellText(board, start);
    if (size % 2 == 1)
      return NoTiling(part, " has an odd number of cells, ", size);
    if (2 * black != size)
      return NoTiling("coloured like a chessboard, ", part, " has ", black,
                      " black cells and ", size - black,
                      " white, but each domino covers one of each");
  }
  return absl::OkStatus();
}

absl::StatusOr<Board> CheckRegion(const v1::Matrix& table) {
  RO_ASSIGN_OR_RETURN(const MatrixView view,
                      MatrixView::Check("region", table));
  if (!table.shape().empty() ||
      uint64_t{table.rows()} * table.columns() > kMaxVertices)
    return Invalid("region",
                   "`region` must have rows and columns, and at most ",
                   kMaxVertices, " cells");
  Board board = Board::Rectangle(static_cast<int32_t>(table.rows()),
                                 static_cast<int32_t>(table.columns()));
  std::ranges::fill(board.inside, 0);
  for (int i = 0; i < view.size(); ++i) {
    const auto [row, column, value] = view[i];
    if (value != 0 && value != 1)
      return view.InvalidEntry(
          i,
          "each cell must be 0 or 1, with no header or row numbers and a space "
          "or comma between cells; got ",
          value);
    board.inside[row * table.columns() + column] = static_cast<uint8_t>(value);
  }
  RO_RETURN_IF_ERROR(CheckColours(board));
  const Board::Tiling most = board.Cover();
  if (const int32_t cell = board.FirstUncovered(most); cell != Board::kNone) {
    const int64_t uncovered = std::ranges::count(most, Board::kNone) -
                              std::ranges::count(board.inside, 0);
    return NoTiling("at best ", uncovered,
                    " cells are left uncovered, such as that at ",
                    CellText(board, cell));
  }
  return board;
}

}  // namespace

absl::StatusOr<DominoInput> CheckDomino(const v1::Domino& message) {
  if (int{!message.grid().empty()} + int{message.has_aztec()} +
          int{message.has_region()} !=
      1)
    return Invalid("grid", "give one of `grid`, `aztec` and `region`");
  if (const auto order = static_cast<int32_t>(message.aztec()); order > 0)
    return DominoInput{2 * order, 2 * order, order};
  if (message.has_region()) {
    RO_ASSIGN_OR_RETURN(Board board, CheckRegion(message.region()));
    return DominoInput{board.rows, board.columns, 0,
                       std::make_shared<const Board>(std::move(board))};
  }
  const auto grid = GridShape::Of(message.grid());
  RO_RETURN_IF_ERROR(CheckGrid(grid));
  if (grid.rows % 2 == 1 && grid.columns % 2 == 1)
    return Invalid("grid",
                   "`grid` has no tiling: it has an odd number of cells; make "
                   "a side even");
  return DominoInput{static_cast<int32_t>(grid.rows),
                     static_cast<int32_t>(grid.columns)};
}

}  // namespace readonce::catalog
